"""Messages on a server's ports travel in frames: a 4-byte big-endian length, and then that many bytes of payload."""

from basics.errors import UserError

MAX_FRAME_BYTES = 2**20
_HEADER_BYTES = 4


class ProtocolError(UserError):
    """The other end sent something that cannot be read. Only that one connection is closed because of it."""


def frame(payload: bytes) -> bytes:
    """Put the length in front of a payload."""
    return len(payload).to_bytes(_HEADER_BYTES, "big") + payload


class FrameReader:
    """Cuts a byte stream, however it was split or merged on the way, into payloads."""

    def __init__(self, max_bytes: int = MAX_FRAME_BYTES) -> None:
        self._max_bytes = max_bytes
        self._waiting = b""

    def feed(self, data: bytes | bytearray) -> list[bytes]:
        """Take the next bytes of the stream, and return the payloads that they complete.

        Raises `ProtocolError` for an oversized frame, as soon as its length has arrived.
        """
        stream = self._waiting + data
        payloads = []
        start = 0
        while len(stream) - start >= _HEADER_BYTES:
            payload_start = start + _HEADER_BYTES
            length = int.from_bytes(stream[start:payload_start], "big")
            if length > self._max_bytes:
                raise ProtocolError(f"A frame of {length} bytes is over the limit of {self._max_bytes // 2**20} MiB.")
            if len(stream) - payload_start < length:
                break
            start = payload_start + length
            payloads.append(stream[payload_start:start])
        self._waiting = stream[start:]
        return payloads
