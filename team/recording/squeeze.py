"""Lossless packing of lines that are mostly decimal numbers, as percepts and commands are. gzip does badly on those.

The text is split into its numbers and a template of all the rest, which repeats and packs well. Each number is
predicted from those before it, and only the error is stored, in a Rice code that adapts to how large such errors have
been. That is the method of lossless audio coding (Robinson, Shorten, 1994).
"""

import lzma
import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from basics.arrays import Ints
from basics.compiled import inner, kernel

Bytes = NDArray[np.uint8]

_MAX_DECIMALS = 8  # in the template, a number is one byte: the count of its decimals
_MAX_DIGITS = 12
_FIRST_SERIES = ord("A")  # each line of the template begins with a letter for its series
_NEWLINE, _OPEN, _CLOSE, _MINUS, _POINT, _ZERO = b"\n()-.0"
_MIN_NAME_LENGTH = 4  # a shorter text between two numbers is no name
_SLOTS = 2**15  # numbers that stand for the same quantity share a slot, which keeps their history
_LONGEST_RUN = 6  # of ones in a Rice code; a larger error is stored as its width and its bits
_WIDTH_BITS = 6
_MAX_WIDTH = 2**_WIDTH_BITS - 1
_PREDICTORS = 4
_FIRST_MISS = 128  # of each predictor in a new slot

# The columns of a slot's history.
_LAST = 0  # the last number
_TREND = 1  # the last number minus the one before
_OFFSET = 2  # the last number minus its neighbour
_MISSES = 3  # and those after it: one for each predictor, as `_learn` explains

_SIZE = struct.Struct("<I")
_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": 2**18, "nice_len": 273, "pb": 0}]


def squeeze(lines: Sequence[bytes], series: Sequence[int]) -> bytes:
    """Pack the lines. `series` gives each a number from 0 to 127, and lines with the same number should be alike.

    No line may hold a control character. JSON has none.
    """
    text = b"".join(b"%c%b\n" % (_FIRST_SERIES + each, line) for each, line in zip(series, lines, strict=True))
    template, numbers = _split(_array(text))
    packed = lzma.compress(template.tobytes(), lzma.FORMAT_RAW, filters=_FILTERS)
    return _SIZE.pack(len(packed)) + packed + np.packbits(_encode(numbers, _slots(template))).tobytes()


def expand(data: bytes, max_bytes: int) -> list[bytes]:
    """Undo `squeeze`. Raise ValueError if the data is damaged, or its template is larger than `max_bytes`."""
    unpacker = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=_FILTERS)
    try:
        end = _SIZE.size + _SIZE.unpack_from(data)[0]
        template = unpacker.decompress(data[_SIZE.size : end], max_bytes)
    except (lzma.LZMAError, struct.error) as error:
        raise ValueError(error) from None
    marks = _array(template)
    decimals = marks[marks <= _MAX_DECIMALS]
    if not unpacker.eof or len(decimals) > 8 * (len(data) - end):
        raise ValueError("the packed lines are incomplete, or over the limit of their size")
    numbers = _decode(np.unpackbits(_array(data[end:])), _slots(marks))
    values = np.where(numbers < 0, -1.0 * ~numbers, numbers) / 10.0**decimals
    template = template.replace(b"%", b"%%")
    for count in range(1, _MAX_DECIMALS + 1):
        template = template.replace(b"%c" % count, b"%%.%df" % count)
    return [line[1:] for line in (template % tuple(values.tolist())).split(b"\n")[:-1]]


def _array(data: bytes) -> Bytes:
    return np.frombuffer(data, np.uint8)


@kernel
def _split(text: Bytes) -> tuple[Bytes, Ints]:
    """Return the text's template and its numbers.

    A number is kept without its point. A negative one is kept one lower, so that -0.00 differs from 0.00.
    """
    template = np.empty(len(text), np.uint8)
    numbers = np.empty(len(text) // 3, np.int64)
    at = written = count = 0
    while at < len(text):
        first = at + (text[at] == _MINUS)
        point, whole = _digits(text, first, 0)
        end, value = _digits(text, point + 1, whole) if point > first and text[point] == _POINT else (point, 0)
        decimals = end - point - 1
        has_leading_zero = point > first + 1 and text[first] == _ZERO
        if 0 < decimals <= _MAX_DECIMALS and end - first <= _MAX_DIGITS and not has_leading_zero:
            template[written] = decimals
            numbers[count] = ~value if first > at else value
            at = end
            written += 1
            count += 1
        else:
            for index in range(at, max(point, at + 1)):
                template[written] = text[index]
                at += 1
                written += 1
    return template[:written], numbers[:count]


@inner
def _digits(text: Bytes, at: int, value: int) -> tuple[int, int]:
    """Return where the digits from `at` end, and `value` with them appended. The text must end in a newline."""
    while _ZERO <= text[at] <= _ZERO + 9:
        value = 10 * value + int(text[at]) - _ZERO
        at += 1
    return at, value


@kernel
def _slots(template: Bytes) -> Ints:
    """Return the slot of each number in the template.

    A slot is a hash of what the number stands for: its series, the name before it, how often that name has come in
    this line, and how many numbers have followed it. A name reaches back to the last number, or to the last `)(`.
    """
    slots = np.empty(len(template), np.int64)
    seen_in = np.zeros(_SLOTS, np.int64)  # the last line that had each name
    repeats = np.zeros(_SLOTS, np.int64)  # how often that line had it before
    count = line = series = name = gap = slot = 0
    before = _NEWLINE
    for index in range(len(template)):
        byte = int(template[index])
        if before == _NEWLINE:
            line += 1
            series = byte
            name = 0
        if byte > _MAX_DECIMALS:
            name = 0 if before == _CLOSE and byte == _OPEN else (name * 31 + byte) % _SLOTS
            gap += 1
        else:
            if gap >= _MIN_NAME_LENGTH:
                repeats[name] = repeats[name] + 1 if seen_in[name] == line else 0
                seen_in[name] = line
                slot = name * 7919 + repeats[name] * 613 + series * 25013
            slot += 1
            slots[count] = slot % _SLOTS
            count += 1
            name = gap = 0
        before = byte
    return slots[:count]


@kernel
def _encode(numbers: Ints, slots: Ints) -> Bytes:
    """Return the Rice codes of the numbers' prediction errors, with one bit in each byte.

    The code of an error e is e >> k as a run of ones, then a zero, then the k low bits of e. Here k is `width`.
    """
    bits = np.empty(len(numbers) * (_LONGEST_RUN + 1 + _WIDTH_BITS + _MAX_WIDTH), np.uint8)
    at = 0
    history = np.zeros((_SLOTS, _MISSES + _PREDICTORS), np.int64)
    for index in range(len(numbers)):
        past = history[slots[index]]
        neighbour = numbers[index - 3] if index >= 3 else 0
        guess, width = _predict(past, neighbour)
        error = numbers[index] - guess
        folded = 2 * error if error >= 0 else -2 * error - 1  # zigzag: 0, -1, 1, -2 become 0, 1, 2, 3
        run = min(folded >> width, _LONGEST_RUN)
        at = _put(bits, at, 2**run - 1, run + 1)
        if run == _LONGEST_RUN:
            while folded >> width:
                width += 1
            at = _put(bits, at, width, _WIDTH_BITS)
        at = _put(bits, at, folded, width)
        _learn(past, neighbour, numbers[index])
    return bits[:at]


@kernel
def _decode(bits: Bytes, slots: Ints) -> Ints:
    numbers = np.empty(len(slots), np.int64)
    at = 0
    history = np.zeros((_SLOTS, _MISSES + _PREDICTORS), np.int64)
    for index in range(len(slots)):
        past = history[slots[index]]
        neighbour = numbers[index - 3] if index >= 3 else 0
        guess, width = _predict(past, neighbour)
        run = 0
        while _take(bits, at + run, 1):
            run += 1
        at += run + 1
        if run == _LONGEST_RUN:
            run = 0
            width = _take(bits, at, _WIDTH_BITS)
            at += _WIDTH_BITS
        folded = run << width | _take(bits, at, width)
        at += width
        numbers[index] = guess + (folded >> 1 if folded % 2 == 0 else -(folded >> 1) - 1)
        _learn(past, neighbour, numbers[index])
    return numbers


@inner
def _put(bits: Bytes, at: int, value: int, width: int) -> int:
    for place in range(width):
        bits[at + place] = value >> place & 1
    return at + width


@inner
def _take(bits: Bytes, at: int, width: int) -> int:
    if at + width > len(bits):
        raise ValueError("the packed numbers are incomplete")
    value = 0
    for place in range(width):
        value |= 1 << place if bits[at + place] else 0
    return value


@inner
def _guesses(past: Ints, neighbour: int) -> tuple[int, int, int, int]:
    """Return each predictor's guess at the next number.

    `neighbour` is the same coordinate of the previous point in the line. The two move together as the head turns.
    """
    return neighbour + past[_OFFSET], past[_LAST], past[_LAST] + past[_TREND], neighbour


@inner
def _predict(past: Ints, neighbour: int) -> tuple[int, int]:
    """Return the guess of this slot's best predictor, and how many low bits of its error are noise."""
    best = width = 0
    for predictor in range(1, _PREDICTORS):
        best = predictor if past[_MISSES + predictor] < past[_MISSES + best] else best
    while 4 << width < (past[_MISSES + best] or _FIRST_MISS * 8) and width < _MAX_WIDTH - 3:
        width += 1
    return _guesses(past, neighbour)[best], width


@inner
def _learn(past: Ints, neighbour: int, number: int) -> None:
    """Add `number` to its slot's history.

    A predictor's miss is about four times its recent mean error. It is 0 only in a slot that is new.
    """
    new = past[_MISSES] == 0
    for predictor, guess in enumerate(_guesses(past, neighbour)):
        miss = past[_MISSES + predictor]
        past[_MISSES + predictor] = _FIRST_MISS if new else 1 + 3 * miss // 4 + min(abs(number - guess), 4 * miss + 8)
    past[_TREND] = 0 if new else number - past[_LAST]
    past[_LAST] = number
    past[_OFFSET] = number - neighbour
