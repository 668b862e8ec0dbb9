"""The decorator for hot loops, and the cache that lets them compile only once."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

_ROOT = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(rb"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
# Reordering sums lets loops use vector instructions. NaN keeps its meaning: it marks what was not seen.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile `function` with numba on its first call, and keep the result on disk.

    numba alone notices an edit only in the function's own file, and would go on running the old code of a kernel
    or constant imported from another. So the cache folder is named after the sources that the file imports.
    """
    source = Path(function.__code__.co_filename)
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_root() / _fingerprint(source))
    try:
        return cast(F, numba.njit(cache=source.is_file(), **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


def inner(function: F) -> F:
    """Like `kernel`, for a function that only kernels call. With no entry from Python it compiles faster."""
    return cast(F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def cache_root() -> Path:
    """The first usable of `$ELEVEN_CACHE`, the user's cache folder and a folder under the temporary one."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    home_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (never raises)
    candidates = (os.environ.get("ELEVEN_CACHE"), f"{home_cache}/eleven", f"{tempfile.gettempdir()}/eleven-{user}")
    for folder in (Path(name) for name in candidates if name):
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if folder.stat().st_uid == user:  # the cache holds machine code, so nobody else may supply it
            return folder
    return Path(tempfile.mkdtemp(prefix="eleven-"))


@cache
def _fingerprint(source: Path) -> str:
    seen, waiting = {source}, [source]
    while waiting:
        found = _read(waiting.pop())[1] - seen
        seen |= found
        waiting += found
    return hashlib.sha256(b"".join(sorted(_read(path)[0] for path in seen))).hexdigest()[:16]


@cache
def _read(source: Path) -> tuple[bytes, frozenset[Path]]:
    """The digest of a source file, and the project's files that it imports at its top level."""
    text = source.read_bytes() if source.is_file() else b""
    imported = set()
    for module, names in _IMPORT.findall(text):
        base = _ROOT.joinpath(*module.decode().split("."))
        imported.add(base.with_suffix(".py"))
        imported.update(base / f"{name}.py" for name in re.findall(r"\w+", names.decode()))
    return hashlib.sha256(text).digest(), frozenset(path for path in imported if path.is_file())
