"""The decorators that turn a hot loop into a kernel: a function that numba compiles to machine code, once.

- `@kernel` is called from Python, and may create and return arrays.
- `@lean_kernel` is called from Python. It is short, and writes its results into arrays that it is given.
- `@inner` is called only from other kernels.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from basics.compiler_events import keep_interrupts
from basics.kernel_cache import KernelCache
from basics.linking import InnerCompiler, KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])

# These fast-math options let the compiler reorder sums, so that loops can use vector instructions. NaN keeps its
# meaning, since it marks what was not seen.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}, "no_cfunc_wrapper": True}

keep_interrupts()


def kernel(function: F) -> F:
    """Compile `function` on its first call, and keep the result on disk. It releases the interpreter's lock."""
    return _cached(function, numba.njit(pipeline_class=KernelCompiler, _nrt=True, nogil=True, **_OPTIONS)(function))


def lean_kernel(function: F) -> F:
    """Like `kernel`, for a function that neither creates nor returns an array. It skips reference counting.

    It is taken to be short, and so keeps the interpreter's lock. Getting that back from a busy thread can take 5 ms.
    """
    return _cached(function, numba.njit(pipeline_class=KernelCompiler, _nrt=False, **_OPTIONS)(function))


def inner(function: F) -> F:
    """Like `kernel`, for a function that only kernels call. It is optimised as a part of each caller."""
    compiled = numba.njit(pipeline_class=InnerCompiler, no_cpython_wrapper=True, **_OPTIONS)(function)
    # Otherwise numba compiles one more copy for every constant that is passed.
    template = compiled.get_call_template
    compiled.get_call_template = lambda types, named: template(tuple(map(numba.types.unliteral, types)), named)
    return cast(F, compiled)


def _cached(function: F, compiled: Any) -> F:
    """Give a kernel our cache on disk, unless it is a closure."""
    if not function.__closure__:
        compiled._cache = KernelCache(compiled)
    return cast(F, compiled)
