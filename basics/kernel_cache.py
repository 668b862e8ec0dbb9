"""Where compiled kernels are kept between runs.

numba's own cache needs a writable folder even to read, and is lost when the sources are copied elsewhere. On
tournament day the team is copied to a read-only folder and has seconds to start, so this one takes its place.
"""

import hashlib
import importlib
import os
import pickle
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys

from basics.errors import UserError
from basics.files import write_atomically
from basics.fingerprints import describe_types, fingerprint

BESIDE_INSTALL = Path(__file__).resolve().parent / ".kernel_cache"
KEPT_SECONDS = 14 * 86_400  # after an entry's last use
PLENTY_OF_ENTRIES = 300  # about five times what the team and the arena need
KEPT_SECONDS_AMONG_PLENTY = 86_400

_UNREADABLE = (OSError, EOFError, pickle.UnpicklingError, ImportError, AttributeError, ValueError)

# What this process has loaded or compiled, for `eleven pack` to copy. Fingerprints are by the kernel's full name.
files_in_use: set[Path] = set()
fingerprints_in_use: dict[str, str] = {}
# A packed team brings its fingerprints along. Worked out again they could differ, since a table that a kernel reads
# may be rounded differently on another processor.
known_fingerprints: dict[str, str] = {}


def cache_folders() -> list[Path]:
    """Return `$ELEVEN_CACHE` if it is set. Otherwise return the install's folder, the user's and a temporary one."""
    if chosen := os.environ.get("ELEVEN_CACHE"):
        return [Path(chosen)]
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    try:
        return [BESIDE_INSTALL, Path(home_cache, "eleven"), Path(tempfile.gettempdir(), f"eleven-{_user()}")]
    except OSError:  # no temporary folder is writable
        return [BESIDE_INSTALL, Path(home_cache, "eleven")]


def private_cache_folder() -> Path:
    """Return the user's first cache folder that can be written, for things too large to go beside the install."""
    for folder in cache_folders():
        with suppress(OSError):
            if folder != BESIDE_INSTALL:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                if _trusted(folder) and os.access(folder, os.W_OK):
                    return folder
    raise UserError("No cache folder can be written. Set ELEVEN_CACHE to a folder of your own.")


class KernelCache(NullCache):  # type: ignore[misc]
    """Reads a kernel from the first folder that has it, and writes it to the first that takes it.

    A folder has one entry for each state of a kernel, named by its fingerprint. An entry has one file for each
    piece of machine code, and no index. So any number of processes may write at once.
    """

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    @cached_property
    def _fingerprint(self) -> str:
        name = f"{self._kernel.__module__}.{self._kernel.__qualname__}"
        fingerprints_in_use[name] = known_fingerprints.get(name) or fingerprint(self._kernel)
        return fingerprints_in_use[name]

    def load_overload(self, signature: Any, context: Any) -> Any:
        for folder in cache_folders():
            with suppress(*_UNREADABLE):
                if _trusted(folder):
                    file = self._file(folder, signature, context)
                    types, compiled = pickle.loads(file.read_bytes())
                    if types == signature:
                        files_in_use.add(file)
                        _note_use(folder / self._fingerprint)
                        _provide_symbols(context)
                        return CompileResult._rebuild(context, *compiled)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # it holds addresses that only this process knows
            return
        for folder in cache_folders():
            with suppress(OSError, UserError):
                folder.mkdir(mode=0o777 if folder == BESIDE_INSTALL else 0o700, parents=True, exist_ok=True)
                if _trusted(folder):
                    file = self._file(folder, signature, result.target_context)
                    write_atomically(file, serialize.dumps((signature, result._reduce())))
                    files_in_use.add(file)
                    _prune_once(folder)
                    return

    def _file(self, folder: Path, signature: Any, context: Any) -> Path:
        """Return the file for one list of argument types, one kind of processor, one Python and one numba."""
        key = (
            describe_types(signature),
            context.codegen().magic_tuple(),
            sys.implementation.cache_tag,
            numba.__version__,
        )
        digest = hashlib.sha256(repr(key).encode()).hexdigest()
        return folder / self._fingerprint / f"{self._kernel.__name__}-{digest[:16]}.nbc"


def prune(folder: Path) -> None:
    """Remove the entries that have gone unused for too long. Whatever else the folder holds stays."""
    ages = {}
    for entry in folder.glob("[0-9a-f]" * 16):
        with suppress(OSError):
            ages[entry] = time.time() - entry.stat().st_mtime
    for rank, entry in enumerate(sorted(ages, key=ages.__getitem__)):
        if ages[entry] > (KEPT_SECONDS if rank < PLENTY_OF_ENTRIES else KEPT_SECONDS_AMONG_PLENTY):
            with suppress(OSError):
                for file in entry.glob("*.nb[ci]"):
                    file.unlink()
                entry.rmdir()


_prune_once = cache(prune)


@cache
def _note_use(entry: Path) -> None:
    with suppress(OSError):  # a read-only cache does not grow either
        os.utime(entry)


def _provide_symbols(context: Any) -> None:
    """Load only what machine code links to. numba would load its whole compiler here, which takes far longer."""
    rtsys.initialize(context)
    importlib.import_module("numba.cpython.hashing")


def _trusted(folder: Path) -> bool:
    """Tell whether the folder is the user's or the install's. It holds machine code, so nobody else may supply it."""
    return folder == BESIDE_INSTALL or folder.stat().st_uid == _user()


def _user() -> int:
    return os.getuid() if hasattr(os, "getuid") else 0
