"""Frames on the pipes between a team and its inspector."""

from collections import deque
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple

import msgspec

from comms.framing import FrameReader
from team.observation.kinds import KINDS

MATCH_OVER = "match over"  # the event of the notice by which a team tells that no more will be played

_KINDS = {kind.kind: kind for kind in KINDS}


class Status(NamedTuple):
    """The state of the team, which comes with every frame."""

    time: float
    error: str | None  # why the files on disk are not in force
    dropped: int  # observations
    generation: int  # counts the reloads of the configuration
    team_yaml: bytes  # a path need not be text
    formations: dict[str, str]  # each one's file name, by its key


class Round(NamedTuple):
    """One frame from the team."""

    status: Status
    observations: list[Any]

    @staticmethod
    def read(payload: bytes) -> "Round":
        status, observations = msgspec.msgpack.decode(payload)
        return Round(Status(*status), [_KINDS[fields["kind"]](**fields) for fields in observations])


class Frames:
    """Iterates over the payloads until the other end closes."""

    def __init__(self, receive: Callable[[], Awaitable[bytes | bytearray]]) -> None:
        self._receive = receive
        self._reader = FrameReader()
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
