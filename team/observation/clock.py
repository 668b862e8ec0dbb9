"""The team's clock, which runs on when the server's starts again at half-time."""

from collections.abc import Iterator
from contextlib import contextmanager

from team.observation.stream import Stream

LEAP_SECONDS = 5.0  # a server's clock that is further from the team's has been set


class TeamClock:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._epoch = 0.0  # the server's time at which the team's clock shows 0
        self._followers = 0  # the players on the field

    @contextmanager
    def following(self, server_time: float) -> Iterator[float]:
        """Follow the server's clock while a player is on the field. Yield the server's time at the team's time 0."""
        leapt = abs(server_time - self._epoch - self._stream.time) > LEAP_SECONDS
        if self._followers == 0 or leapt:  # with no follower, the server may be a new one
            self._epoch = server_time - self._stream.time
        self._followers += 1
        try:
            yield self._epoch
        finally:
            self._followers -= 1
