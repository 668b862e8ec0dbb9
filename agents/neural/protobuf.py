"""Just enough of the Protocol Buffers wire format to read an ONNX file, without the weight of the `onnx` package."""

import struct
from collections import defaultdict

from basics.errors import printable

MAX_FIELDS = 100_000  # in one message

_VARINT, _LENGTH = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


class Message:
    """Fields by number. Bytes that are not such a message raise `ValueError`, here or when a field is read."""

    def __init__(self, data: bytes) -> None:
        self._fields: dict[int, list[int | bytes]] = defaultdict(list)
        at = 0
        for _ in range(MAX_FIELDS):
            if at == len(data):
                return
            key, at = _varint(data, at)
            value, at = _value(data, at, key & 7)
            self._fields[key >> 3].append(value)
        raise ValueError(f"a part of it has more than {MAX_FIELDS} fields")

    def blobs(self, number: int) -> list[bytes]:
        blobs = [value for value in self._fields[number] if isinstance(value, bytes)]
        if len(blobs) < len(self._fields[number]):
            raise ValueError("a field has the wrong type")
        return blobs

    def blob(self, number: int) -> bytes:
        """Every occurrence joined, which merges messages and packs fixed-size numbers."""
        return b"".join(self.blobs(number))

    def message(self, number: int) -> "Message":
        return Message(self.blob(number))

    def messages(self, number: int) -> list["Message"]:
        return [Message(blob) for blob in self.blobs(number)]

    def texts(self, number: int) -> list[str]:
        """Safe to print."""
        return [printable(blob.decode(errors="replace"), 1000) for blob in self.blobs(number)]

    def text(self, number: int) -> str:
        return "".join(self.texts(number)[-1:])

    def integers(self, number: int) -> list[int]:
        found = []
        for value in self._fields[number]:
            at = 0
            if isinstance(value, int):
                found.append(value)
            while isinstance(value, bytes) and at < min(len(value), MAX_FIELDS):
                packed, at = _varint(value, at)
                found.append(packed)
        return found

    def integer(self, number: int) -> int:
        return sum(self.integers(number)[-1:])

    def real(self, number: int) -> float:
        return float(struct.unpack("<f", self.blob(number)[-4:].rjust(4, b"\0"))[0])


def _value(data: bytes, at: int, wire_type: int) -> tuple[int | bytes, int]:
    if wire_type == _VARINT:
        return _varint(data, at)
    if wire_type != _LENGTH and wire_type not in _FIXED_SIZES:
        raise ValueError("it is not in ONNX's format")
    size, at = _varint(data, at) if wire_type == _LENGTH else (_FIXED_SIZES[wire_type], at)
    if at + size > len(data):
        raise ValueError("it ends too early")
    return data[at : at + size], at + size


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place, byte in enumerate(data[at : at + 10]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return value, at + place + 1
    raise ValueError("it ends too early")
