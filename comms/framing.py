"""Frames on both of the server's ports: a 4-byte big-endian length, then the payload."""

from basics.errors import UserError

MAX_FRAME_BYTES = 2**20


class ProtocolError(UserError):
    """The other end sent something that cannot be read. It costs that connection and no other."""


def frame(payload: bytes) -> bytes:
    return len(payload).to_bytes(4, "big") + payload


class FrameReader:
    """Cuts a byte stream, however it was split or merged on the way, into payloads."""

    def __init__(self) -> None:
        self._waiting = b""

    def feed(self, data: bytes | bytearray) -> list[bytes]:
        """The payloads that `data` completes. An oversized frame is refused as soon as its length arrives."""
        stream, start, payloads = self._waiting + data, 0, []
        while len(stream) - start >= 4:
            length = int.from_bytes(stream[start : start + 4], "big")
            if length > MAX_FRAME_BYTES:
                raise ProtocolError(f"A frame of {length} bytes is over the limit of 1 MiB.")
            if len(stream) - start - 4 < length:
                break
            payloads.append(stream[start + 4 : start + 4 + length])
            start += 4 + length
        self._waiting = stream[start:]
        return payloads
