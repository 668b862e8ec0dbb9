"""Filling numbers into text, at the speed that 22 percepts a cycle and the monitor stream need."""

import math

import numpy as np

from basics.arrays import Bytes, Floats
from basics.compiled import inner, lean_kernel

NUMBER = "\x01"  # stands for the next value

_NUMBER, _OPEN, _CLOSE = 1, 2, 3
_MINUS, _POINT, _ZERO = b"-.0"
_LARGEST = 1e9
_LONGEST = 20  # characters in a number


def optional(text: str) -> str:
    """Text that is left out if one of its values is NaN. It cannot be nested."""
    return f"{_OPEN:c}{text}{_CLOSE:c}"


def fill(template: bytes, values: Floats, decimals: int) -> bytes:
    """`template` with one of `values` for each `NUMBER`, as C's `%.Nf` writes it."""
    text = np.empty(len(template) + _LONGEST * len(values), np.uint8)
    return text[: _fill(template, values, decimals, text)].tobytes()


@lean_kernel
def _fill(template: bytes, values: Floats, decimals: int, text: Bytes) -> int:
    length, used, opened, missing = 0, 0, 0, False
    for byte in template:
        if byte > _CLOSE:
            text[length] = byte
            length += 1
        elif byte == _NUMBER and used < len(values):
            if math.isnan(values[used]):
                missing = True
            else:
                length = _write_number(values[used], decimals, text, length)
            used += 1
        elif byte == _OPEN:
            opened, missing = length, False
        elif missing:
            length = opened
    return length


@inner
def _write_number(value: float, decimals: int, text: Bytes, at: int) -> int:
    if value < 0:
        text[at] = _MINUS
        at += 1
    unit = 10**decimals
    digits = int(min(abs(value), _LARGEST) * unit + 0.5)
    point, bound = at + 1, 10 * unit
    while digits >= bound:
        point, bound = point + 1, 10 * bound
    text[point] = _POINT
    for place in range(point + decimals, at - 1, -1):
        if place != point:
            text[place] = _ZERO + digits % 10
            digits //= 10
    return point + decimals + 1
