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
_NAMING_GAP = 4  # a shorter text between two numbers is no name
_SLOTS = 2**15
_LONGEST_RUN, _WIDTH_BITS = 6, 6  # a larger error is stored as its width and its bits
_MAX_WIDTH = 2**_WIDTH_BITS - 1
_PREDICTORS = 4
_FIRST_MISS = 128
_LAST, _TREND, _OFFSET, _MISSES = range(4)  # the columns of a slot's history
_SIZE = struct.Struct("<I")
_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": 2**18, "nice_len": 273, "pb": 0}]


def squeeze(lines: Sequence[bytes], series: Sequence[int]) -> bytes:
    """Lines of one series, from 0 to 127, are alike. No line may hold a control character, as none of JSON does."""
    text = b"".join(b"%c%b\n" % (_FIRST_SERIES + each, line) for each, line in zip(series, lines, strict=True))
    template, numbers = _split(_array(text))
    packed = lzma.compress(template.tobytes(), lzma.FORMAT_RAW, filters=_FILTERS)
    return _SIZE.pack(len(packed)) + packed + np.packbits(_encode(numbers, _slots(template))).tobytes()


def expand(data: bytes, max_bytes: int) -> list[bytes]:
    """The lines again. Raises ValueError if the data is damaged, or its template is larger than `max_bytes`."""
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
    """A number is kept without its point. A negative one is kept one lower, so that -0.00 differs from 0.00."""
    template, numbers = np.empty(len(text), np.uint8), np.empty(len(text) // 3, np.int64)
    at = written = count = 0
    while at < len(text):
        first = at + (text[at] == _MINUS)
        point, whole = _digits(text, first, 0)
        end, value = _digits(text, point + 1, whole) if point > first and text[point] == _POINT else (point, 0)
        decimals, padded = end - point - 1, point > first + 1 and text[first] == _ZERO
        if 0 < decimals <= _MAX_DECIMALS and end - first <= _MAX_DIGITS and not padded:
            template[written], numbers[count] = decimals, ~value if first > at else value
            at, written, count = end, written + 1, count + 1
        else:
            for index in range(at, max(point, at + 1)):
                template[written] = text[index]
                at, written = at + 1, written + 1
    return template[:written], numbers[:count]


@inner
def _digits(text: Bytes, at: int, value: int) -> tuple[int, int]:
    """Where the digits from `at` end, and `value` with them appended. The text ends in a newline."""
    while _ZERO <= text[at] <= _ZERO + 9:
        at, value = at + 1, 10 * value + int(text[at]) - _ZERO
    return at, value


@kernel
def _slots(template: Bytes) -> Ints:
    """For each number, a hash of what it stands for: its series, the name before it, how often that name has come in
    this line, and how many numbers have followed it. A name reaches back to the last number, or to the last `)(`.
    """
    slots, seen_in, repeats = np.empty(len(template), np.int64), np.zeros(_SLOTS, np.int64), np.zeros(_SLOTS, np.int64)
    count = line = series = name = gap = slot = 0
    before = _NEWLINE
    for index in range(len(template)):
        byte = int(template[index])
        if before == _NEWLINE:
            line, series, name = line + 1, byte, 0
        if byte > _MAX_DECIMALS:
            name, gap = (0 if before == _CLOSE and byte == _OPEN else (name * 31 + byte) % _SLOTS), gap + 1
        else:
            if gap >= _NAMING_GAP:
                repeats[name], seen_in[name] = repeats[name] + 1 if seen_in[name] == line else 0, line
                slot = name * 7919 + repeats[name] * 613 + series * 25013
            slot += 1
            slots[count] = slot % _SLOTS
            count, name, gap = count + 1, 0, 0
        before = byte
    return slots[:count]


@kernel
def _encode(numbers: Ints, slots: Ints) -> Bytes:
    """The Rice code of an error e: e >> k as a run of ones, a zero, and the k low bits. One bit in each byte."""
    bits, at = np.empty(len(numbers) * (_LONGEST_RUN + 1 + _WIDTH_BITS + _MAX_WIDTH), np.uint8), 0
    history = np.zeros((_SLOTS, _MISSES + _PREDICTORS), np.int64)
    for index in range(len(numbers)):
        past, neighbour = history[slots[index]], numbers[index - 3] if index >= 3 else 0
        guess, width = _predict(past, neighbour)
        error = numbers[index] - guess
        folded = 2 * error if error >= 0 else -2 * error - 1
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
    numbers, at = np.empty(len(slots), np.int64), 0
    history = np.zeros((_SLOTS, _MISSES + _PREDICTORS), np.int64)
    for index in range(len(slots)):
        past, neighbour = history[slots[index]], numbers[index - 3] if index >= 3 else 0
        guess, width = _predict(past, neighbour)
        run = 0
        while _take(bits, at + run, 1):
            run += 1
        at += run + 1
        if run == _LONGEST_RUN:
            run, width, at = 0, _take(bits, at, _WIDTH_BITS), at + _WIDTH_BITS
        folded, at = run << width | _take(bits, at, width), at + width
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
    """`neighbour` is the same coordinate of the point before it in the line, which moves with it as the head turns."""
    return neighbour + past[_OFFSET], past[_LAST], past[_LAST] + past[_TREND], neighbour


@inner
def _predict(past: Ints, neighbour: int) -> tuple[int, int]:
    """The guess of the predictor that has done best in this slot, and how many low bits of its error are noise."""
    best = width = 0
    for predictor in range(1, _PREDICTORS):
        best = predictor if past[_MISSES + predictor] < past[_MISSES + best] else best
    while 4 << width < (past[_MISSES + best] or _FIRST_MISS * 8) and width < _MAX_WIDTH - 3:
        width += 1
    return _guesses(past, neighbour)[best], width


@inner
def _learn(past: Ints, neighbour: int, number: int) -> None:
    """A predictor's miss is about four times its recent mean error. It is 0 only in a slot that is new."""
    new = past[_MISSES] == 0
    for predictor, guess in enumerate(_guesses(past, neighbour)):
        miss = past[_MISSES + predictor]
        past[_MISSES + predictor] = _FIRST_MISS if new else 1 + 3 * miss // 4 + min(abs(number - guess), 4 * miss + 8)
    past[_TREND] = 0 if new else number - past[_LAST]
    past[_LAST], past[_OFFSET] = number, number - neighbour
