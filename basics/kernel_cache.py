"""Where compiled kernels are kept between runs.

numba's own cache needs a writable folder even to read, and is lost when the sources are copied elsewhere. On
tournament day the team is copied to a read-only folder and has seconds to start, so this one takes its place.
"""

import importlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys

BESIDE_INSTALL = Path(__file__).resolve().parent / ".kernel_cache"

_UNREADABLE = (OSError, EOFError, pickle.UnpicklingError)


def cache_folders() -> list[Path]:
    """`$ELEVEN_CACHE` if it is set. Otherwise one beside the install, the user's, and one in the temporary folder."""
    if chosen := os.environ.get("ELEVEN_CACHE"):
        return [Path(chosen)]
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    try:
        return [BESIDE_INSTALL, Path(home_cache, "eleven"), Path(tempfile.gettempdir(), f"eleven-{_user()}")]
    except OSError:  # no temporary folder is writable
        return [BESIDE_INSTALL, Path(home_cache, "eleven")]


class KernelCache(NullCache):  # type: ignore[misc]
    """Reads a kernel from the first folder that has it, and writes it to the first that takes it."""

    def __init__(self, function: Callable[..., Any], fingerprint: str) -> None:
        line = function.__code__.co_firstlineno
        self._name = f"{function.__name__}-{line}.{sys.implementation.cache_tag}"
        self._fingerprint = fingerprint

    def load_overload(self, signature: Any, context: Any) -> Any:
        for folder in cache_folders():
            with suppress(*_UNREADABLE):
                if _trusted(folder) and (stored := self._file(folder).load(_key(signature, context))):
                    _provide_symbols(context)
                    return CompileResult._rebuild(context, *stored)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # it holds addresses that only this process knows
            return
        for folder in cache_folders():
            with suppress(*_UNREADABLE):
                folder.mkdir(mode=0o777 if folder == BESIDE_INSTALL else 0o700, parents=True, exist_ok=True)
                if _trusted(folder):
                    (folder / self._fingerprint).mkdir(exist_ok=True)
                    self._file(folder).save(_key(signature, result.target_context), result._reduce())
                    return

    def _file(self, folder: Path) -> Any:
        return IndexDataCacheFile(str(folder / self._fingerprint), self._name, self._fingerprint)


def _key(signature: Any, context: Any) -> tuple[Any, Any]:
    """Machine code is for one list of argument types and one kind of processor."""
    return signature, context.codegen().magic_tuple()


def _provide_symbols(context: Any) -> None:
    """All that machine code links to. numba would load its whole compiler here, which takes far longer."""
    rtsys.initialize(context)
    importlib.import_module("numba.cpython.hashing")


def _trusted(folder: Path) -> bool:
    """The cache holds machine code, so only the user, or whoever supplies the sources, may supply it."""
    return folder == BESIDE_INSTALL or folder.stat().st_uid == _user()


def _user() -> int:
    return os.getuid() if hasattr(os, "getuid") else 0
