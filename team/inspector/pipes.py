"""Frames on the pipes between a team and its inspector."""

from collections import deque
from collections.abc import Awaitable, Callable

from comms.framing import FrameReader


class Frames:
    """Iterates over the payloads until the other end closes."""

    def __init__(self, receive: Callable[[], Awaitable[bytes | bytearray]]) -> None:
        self._receive, self._reader = receive, FrameReader()
        self._waiting: deque[bytes] = deque()

    def __aiter__(self) -> "Frames":
        return self

    async def __anext__(self) -> bytes:
        while not self._waiting:
            data = await self._receive()
            if not data:
                raise StopAsyncIteration
            self._waiting += self._reader.feed(data)
        return self._waiting.popleft()
