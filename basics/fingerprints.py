"""Gives each kernel a fingerprint, which changes whenever its machine code would. The cache on disk goes by it.

numba alone notices an edit only in the kernel's own file. It would go on running the old code of a kernel or a constant
that is imported from another file. So the fingerprint is a digest of the kernel's bytecode and of all that it reads,
followed through every call. A comment, a moved line or an edit to plain Python nearby compiles nothing again.
"""

import hashlib
import re
import sys
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = sys.stdlib_module_names | {"numba", "llvmlite", "numpy", "scipy"}
_ADDRESS = re.compile(r" at 0x\w+")

_known: dict[FunctionType, str] = {}


def fingerprint(kernel: Any) -> str:
    """Return sixteen hexadecimal digits. Ask when the kernel is first called, as numba reads its globals then."""
    return _digest(_describe(kernel))


def describe_types(numba_type: Any) -> object:
    """Describe the types of a kernel's arguments, with the names of any named tuple's fields.

    Those names decide the machine code, but numba does not print them.
    """
    if isinstance(numba_type, tuple):
        return [describe_types(each) for each in numba_type]
    kind = getattr(numba_type, "instance_class", None)
    return str(numba_type), _describe(kind), describe_types(tuple(getattr(numba_type, "types", ())))


def _describe(value: Any, names: tuple[str, ...] = ()) -> object:
    """Return plain data that stands for a value which a kernel reads.

    `names` are the names that the reading code mentions. Only those can be taken from a module.
    """
    if isinstance(value, ModuleType):
        if _is_library(value.__name__):
            return value.__name__
        return [
            _describe(vars(value)[name], tuple(set(names) - {name})) for name in sorted(names) if name in vars(value)
        ]
    if isinstance(value, FunctionType) and not _is_library(value.__module__):
        return _function_digest(value)
    if function := getattr(value, "py_func", None) or getattr(value, "_defn", None):  # a kernel, or an intrinsic
        options = getattr(value, "targetoptions", {})
        return _function_digest(function), [(key, _describe(options[key])) for key in sorted(options)]
    if isinstance(value, np.ndarray):
        return repr(value.dtype), value.shape, value.strides, hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, tuple):
        return _describe(type(value)), [_describe(each) for each in value]
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, EnumType):
        return repr(value), repr(value.__members__)
    if isinstance(value, type) and hasattr(value, "_fields"):
        return repr(value), value._fields, _describe(value.__new__.__defaults__)
    return _ADDRESS.sub("", repr(value))


def _function_digest(function: FunctionType) -> str:
    if function not in _known:
        _known[function] = function.__qualname__  # what a recursive call finds
        captured = tuple(cell.cell_contents for cell in function.__closure__ or ())
        code = _describe_code(function.__code__, function)
        _known[function] = _digest((function.__module__, function.__qualname__, code, _describe(captured)))
    return _known[function]


def _describe_code(code: CodeType, function: FunctionType) -> object:
    names = code.co_names
    scope = function.__globals__
    constants = [
        _describe_code(each, function) if isinstance(each, CodeType) else each != function.__doc__ and _describe(each)
        for each in code.co_consts
    ]
    read = [_describe(scope[name], names) for name in names if name in scope]
    return code.co_code, code.co_varnames, names, constants, read, _describe(function.__defaults__)


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _digest(description: object) -> str:
    return hashlib.sha256(repr(description).encode()).hexdigest()[:16]
