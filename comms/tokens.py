"""Parses S-expressions into a flat table, for kernels that must read a frame in microseconds.

Each row of the table is an atom or a list, and a list's items follow it. A row's `next` is the first row after all that
it contains. So the items of list `i` are the rows `i + 1`, `tokens[i + 1].next` and so on, up to `tokens[i].next`. Row
0 stands for the whole frame. The frame `(a (b 1)) (c)` becomes:

    row    0      1          2  3      4  5  6    7
    is     frame  (a (b 1))  a  (b 1)  b  1  (c)  c
    next   8      6          3  6      5  6  8    8
"""

import math

import numpy as np

from basics.arrays import Records
from basics.compiled import inner
from comms.sexpr import MAX_DEPTH

# `start` and `stop` are indices into the payload. `key` is an atom's `key()`, and for a list that of its first atom.
_TOKEN = np.dtype([("start", np.int32), ("stop", np.int32), ("next", np.int64), ("key", np.int64)])
NO_KEY = -1  # for an atom that is too long or not ASCII, and a list that does not start with an atom

_KEY_LENGTH = 9  # this many characters of 7 bits fit in one integer
_SPACE, _OPEN, _CLOSE, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _EXPONENT = b" ()+-.09e"
_LOWER_CASE = 0x20  # setting this bit makes an ASCII letter lower case
_POWERS_OF_TEN = 10.0 ** np.arange(23)  # all those that a float holds exactly


def key(name: str) -> int:
    """Return the integer that stands for a short atom in the table, so that kernels compare names in one step."""
    return sum(byte << 7 * place for place, byte in enumerate(reversed(name.encode())))


def new_table(payload: bytes) -> Records:
    """Allocate a table that is large enough for any frame of this length."""
    return np.empty(len(payload) + 1, _TOKEN)


@inner
def tokenise(payload: bytes, tokens: Records) -> bool:
    """Fill a table from `new_table`. Return False if the frame is nested too deep.

    As on the server, an unbalanced parenthesis loses only the rest of the frame.
    """
    count = 1  # rows filled so far
    complete = 1  # rows up to the end of the last closed top-level list
    current = 0  # the row of the innermost open list
    depth = 0
    at = 0  # the index in the payload
    while at < len(payload):
        byte = payload[at]
        if byte == _OPEN:
            depth += 1
            if depth > MAX_DEPTH:
                return False
            # While a list is open, its `next` holds its parent.
            tokens[count].start, tokens[count].next, tokens[count].key = at, current, NO_KEY
            current, count = count, count + 1
        elif byte == _CLOSE:
            if depth == 0:
                break
            depth -= 1
            parent = tokens[current].next
            tokens[current].stop, tokens[current].next = at + 1, count
            current = parent
            if depth == 0:
                complete = count
        elif byte > _SPACE:
            stop, name = _atom(payload, at)
            tokens[count].start, tokens[count].stop, tokens[count].next = at, stop, count + 1
            tokens[count].key = name
            if count == current + 1:  # the first item of a list names it
                tokens[current].key = name
            count, at = count + 1, stop - 1
        at += 1
    tokens[0].next = complete
    return True


@inner
def _atom(payload: bytes, start: int) -> tuple[int, int]:
    """Read the atom that begins at `start`. Return the index just past it, and its key."""
    at = start
    name = 0  # seven bits of each character
    bits = 0  # all characters or-ed together, which shows one that is not ASCII
    while at < len(payload) and payload[at] > _SPACE and payload[at] != _OPEN and payload[at] != _CLOSE:
        name = name << 7 | payload[at]
        bits |= payload[at]
        at += 1
    return at, name if at - start <= _KEY_LENGTH and bits < 128 else NO_KEY


@inner
def number(payload: bytes, start: int, stop: int) -> float:
    """Return the decimal number in `payload[start:stop]`, or NaN if it is not a number."""
    mantissa, decimals, at = _decimal(payload, start, stop)
    exponent = float(-decimals)
    if at < stop and payload[at] | _LOWER_CASE == _EXPONENT:
        power, _, at = _decimal(payload, at + 1, stop)
        exponent += power
    if at < stop:
        return math.nan
    if -len(_POWERS_OF_TEN) < exponent <= 0:
        return float(mantissa / _POWERS_OF_TEN[int(-exponent)])
    return mantissa * math.pow(10.0, exponent)


@inner
def _decimal(payload: bytes, at: int, stop: int) -> tuple[float, int, int]:
    """Read a signed decimal without an exponent.

    Return its digits as a whole number (NaN if there are none), how many of them follow the point, and the index just
    past them. So "-1.25" gives -125.0 and 2.
    """
    sign = -1.0 if at < stop and payload[at] == _MINUS else 1.0
    if at < stop and (payload[at] == _MINUS or payload[at] == _PLUS):
        at += 1
    value = 0.0
    digits = 0
    point = -1  # how many digits come before the point, once there has been one
    while at < stop:
        if _ZERO <= payload[at] <= _NINE:
            value, digits = 10.0 * value + (payload[at] - _ZERO), digits + 1
        elif payload[at] == _POINT and point < 0:
            point = digits
        else:
            break
        at += 1
    return sign * value if digits else math.nan, digits - point if point >= 0 else 0, at
