"""Fills numbers into a text template, or reads them by one, fast enough for 22 percepts in every cycle."""

import math

import numpy as np

from basics.arrays import Bytes, Floats
from basics.compiled import inner, lean_kernel
from comms.tokens import number

NUMBER = "\x01"  # put this in a template wherever a value belongs

# The control characters in a template, as byte values. All other bytes are text.
_NUMBER = 1
_OPEN = 2  # an optional piece starts
_CLOSE = 3  # it ends

_MINUS, _POINT, _ZERO, _SPACE, _CLOSING_BRACKET = b"-.0 )"
_LARGEST = 1e9  # larger magnitudes are written as this
_LONGEST = 20  # characters in one number


def optional(text: str) -> str:
    """Mark a piece of a template to be left out if any of its values is NaN. Such pieces cannot be nested."""
    return f"{_OPEN:c}{text}{_CLOSE:c}"


def fill(template: bytes, values: Floats, decimals: int) -> bytes:
    """Replace each `NUMBER` in `template` by the next of `values`, written as C's `%.Nf` would write it."""
    text = np.empty(len(template) + _LONGEST * len(values), np.uint8)
    return text[: _fill(template, values, decimals, text)].tobytes()


@lean_kernel
def _fill(template: bytes, values: Floats, decimals: int, text: Bytes) -> int:
    """Write the filled template into `text`, and return its length."""
    length = 0
    next_value = 0  # the index in `values`
    piece_start = 0  # where the current optional piece starts in `text`
    missing = False  # whether that piece has had a NaN
    for byte in template:
        if byte > _CLOSE:
            text[length] = byte
            length += 1
        elif byte == _NUMBER and next_value < len(values):
            if math.isnan(values[next_value]):
                missing = True
            else:
                length = _write_number(values[next_value], decimals, text, length)
            next_value += 1
        elif byte == _OPEN:
            piece_start, missing = length, False
        elif missing:  # the end of an optional piece that must be dropped
            length = piece_start
    return length


@inner
def _write_number(value: float, decimals: int, text: Bytes, at: int) -> int:
    """Write `value` into `text` from index `at`, and return the index just past it."""
    if value < 0:
        text[at] = _MINUS
        at += 1
    unit = 10**decimals
    digits = int(min(abs(value), _LARGEST) * unit + 0.5)
    # Find the place of the decimal point, then write the digits from right to left.
    point, bound = at + 1, 10 * unit
    while digits >= bound:
        point, bound = point + 1, 10 * bound
    text[point] = _POINT
    for place in range(point + decimals, at - 1, -1):
        if place != point:
            text[place] = _ZERO + digits % 10
            digits //= 10
    return point + decimals + 1


@inner
def scan(template: Bytes, text: bytes, values: Floats) -> bool:
    """Find `template` in `text`, and write what stands for each `NUMBER` into `values`. Return whether it is there.

    A number ends at a space or a closing bracket. A word that is no number gives NaN.
    """
    for start in range(len(text)):
        at = start  # the index in `text`
        next_value = 0
        for byte in template:
            if byte == _NUMBER:
                first = at
                while at < len(text) and text[at] != _SPACE and text[at] != _CLOSING_BRACKET:
                    at += 1
                values[next_value] = number(text, first, at)
                next_value += 1
            elif at < len(text) and text[at] == byte:
                at += 1
            else:
                break
        else:
            return True
    return False
