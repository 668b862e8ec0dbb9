"""The decorators for hot loops, which compile only once."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from basics.compiler_events import keep_interrupts
from basics.kernel_cache import KernelCache
from basics.shipped import MODULE_PREFIX, ROOT

F = TypeVar("F", bound=Callable[..., Any])

_WITHOUT_EFFECT_ON_CODE = {ROOT / "basics/compiler_events.py", ROOT / "basics/kernel_cache.py"}
_IMPORT = re.compile(rb"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
# Reordering sums lets loops use vector instructions. NaN keeps its meaning: it marks what was not seen.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}, "no_cfunc_wrapper": True}

keep_interrupts()


def kernel(function: F) -> F:
    """Compile `function` with numba on its first call, and keep the result on disk.

    numba alone notices an edit only in the function's own file, and would go on running the old code of a kernel
    or constant imported from another. So the cache folder is named after the sources that the file imports.
    """
    return _cached(function, numba.njit(**_OPTIONS)(function))


def lean_kernel(function: F) -> F:
    """A `kernel` that neither makes nor returns an array, and so runs faster: it counts no references."""
    return _cached(function, numba.njit(_nrt=False, **_OPTIONS)(function))


def inner(function: F) -> F:
    """Like `kernel`, for a function that only kernels call. With no entry from Python it compiles faster."""
    _read(Path(function.__code__.co_filename))  # now, or an edit during start-up would name old code after new text
    compiled = numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)
    # Otherwise numba compiles one more copy for every constant that is passed.
    template = compiled.get_call_template
    compiled.get_call_template = lambda types, named: template(tuple(map(numba.types.unliteral, types)), named)
    return cast(F, compiled)


def _cached(function: F, compiled: Any) -> F:
    source = Path(function.__code__.co_filename)
    if source.is_file() and not function.__closure__:
        compiled._cache = KernelCache(function, _fingerprint(source))
    return cast(F, compiled)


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
        base = ROOT.joinpath(*module.decode().removeprefix(MODULE_PREFIX).split("."))
        imported.add(base.with_suffix(".py"))
        imported.update(base / f"{name}.py" for name in re.findall(r"\w+", names.decode()))
    return hashlib.sha256(text).digest(), frozenset(filter(Path.is_file, imported - _WITHOUT_EFFECT_ON_CODE))
