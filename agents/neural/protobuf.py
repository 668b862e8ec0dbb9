"""Just enough of the Protocol Buffers wire format to read an ONNX file, without the weight of the `onnx` package.

A message is a row of fields. Each field is a key, which holds its number and its wire type, and then its value.
"""

import struct
from collections import defaultdict

from basics.errors import printable

MAX_FIELDS = 100_000  # in one message

_VARINT = 0  # the wire type of whole numbers
_LENGTH_DELIMITED = 2  # the wire type of text, bytes, messages and packed lists
_FIXED_SIZES = {1: 8, 5: 4}  # bytes, for the wire types of doubles and floats
_MAX_VARINT_BYTES = 10


class Message:
    """A message's fields, by number. Bytes that are not a message raise `ValueError`, here or when a field is read.

    A field may occur many times. The methods in the plural return every occurrence.
    """

    def __init__(self, data: bytes) -> None:
        self._fields: dict[int, list[int | bytes]] = defaultdict(list)
        position = 0
        for _ in range(MAX_FIELDS):
            if position == len(data):
                return
            key, position = _read_varint(data, position)
            number, wire_type = divmod(key, 8)
            value, position = _read_value(data, position, wire_type)
            self._fields[number].append(value)
        raise ValueError(f"a part of it has more than {MAX_FIELDS} fields")

    def blobs(self, number: int) -> list[bytes]:
        blobs = [value for value in self._fields[number] if isinstance(value, bytes)]
        if len(blobs) < len(self._fields[number]):
            raise ValueError("a field has the wrong type")
        return blobs

    def blob(self, number: int) -> bytes:
        """Return every occurrence joined, which merges messages and packs fixed-size numbers."""
        return b"".join(self.blobs(number))

    def message(self, number: int) -> "Message":
        return Message(self.blob(number))

    def messages(self, number: int) -> list["Message"]:
        return [Message(blob) for blob in self.blobs(number)]

    def texts(self, number: int) -> list[str]:
        """Return the field's strings, made safe to print."""
        return [printable(blob.decode(errors="replace"), 1000) for blob in self.blobs(number)]

    def text(self, number: int) -> str:
        """Return the field's last string, or "" if it is absent."""
        texts = self.texts(number)
        return texts[-1] if texts else ""

    def integers(self, number: int) -> list[int]:
        """Return the field's signed 64-bit numbers, whether they are listed one by one or packed."""
        found = []
        for value in self._fields[number]:
            if isinstance(value, int):
                found.append(value)
                continue
            position = 0
            while position < min(len(value), MAX_FIELDS):
                packed, position = _read_varint(value, position)
                found.append(packed)
        return [(value + 2**63) % 2**64 - 2**63 for value in found]

    def integer(self, number: int) -> int:
        """Return the field's last whole number, or 0 if it is absent."""
        integers = self.integers(number)
        return integers[-1] if integers else 0

    def real(self, number: int) -> float:
        """Return the field's last 32-bit float, or 0 if it is absent."""
        return float(struct.unpack("<f", self.blob(number)[-4:].rjust(4, b"\0"))[0])


def _read_value(data: bytes, position: int, wire_type: int) -> tuple[int | bytes, int]:
    """Return a field's value, and the position after it."""
    if wire_type == _VARINT:
        return _read_varint(data, position)
    if wire_type == _LENGTH_DELIMITED:
        size, position = _read_varint(data, position)
    elif wire_type in _FIXED_SIZES:
        size = _FIXED_SIZES[wire_type]
    else:
        raise ValueError("it is not in ONNX's format")
    if position + size > len(data):
        raise ValueError("it ends too early")
    return data[position : position + size], position + size


def _read_varint(data: bytes, position: int) -> tuple[int, int]:
    """Return a number and the position after it. Each byte holds seven bits, and its top bit says that more follow."""
    value = 0
    for place, byte in enumerate(data[position : position + _MAX_VARINT_BYTES]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return value, position + place + 1
    raise ValueError("it ends too early")
