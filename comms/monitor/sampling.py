"""One rate at which to look at a match, however often it was recorded.

A monitor log has 5 frames a second, a recording 15 and a monitor port 25 or 50. Events are found in five samples a
second, at the multiples of 0.2 s on the game's clock, so all of them give the same events.
"""

import math

from comms.monitor.snapshot import Foul, Snapshot
from soccer.play_modes import Phase, PlayMode

SAMPLE_SECONDS = 0.2
FASTEST_BALL = 30.0  # m/s; a faster one was put there by the referee or a trainer

_CLOCK_ERROR = 0.009  # seconds; a server rounds its time, and sums it in single precision
_DENSE = 0.15  # seconds between two frames, below which the ball's place between them can be interpolated


def period_of(game_time: float, seconds: float = SAMPLE_SECONDS) -> int:
    """Return how many periods of `seconds` the game's clock has completed."""
    return math.floor((game_time + _CLOCK_ERROR) / seconds)


class Sampler:
    """Picks the samples out of a stream of snapshots, and loses no foul of those between.

    While the game's clock stands still, every snapshot is a sample. So is every frame of a real server's log, which
    has the right rate, but not always the same moments.
    """

    def __init__(self) -> None:
        self._last: Snapshot | None = None
        self._left_over = False  # the last snapshot was no sample
        self._fouls: list[Foul] = []

    def add(self, snapshot: Snapshot) -> Snapshot | None:
        """Return the sample that is due with this snapshot, if one is."""
        before, self._last = self._last, snapshot
        self._fouls += snapshot.fouls
        self._left_over = False
        if before and _is_kick_off_call(before, snapshot):  # which only some rates would see before the clock starts
            self._left_over = True
            return None
        if before is None or not 0 < snapshot.game.time - before.game.time < _DENSE:
            return self._with_fouls(snapshot)
        period = period_of(snapshot.game.time)
        if period == period_of(before.game.time):
            self._left_over = True
            return None
        return self._with_fouls(_moment_between(before, snapshot, period * SAMPLE_SECONDS))

    def rest(self) -> Snapshot | None:
        """Return the last snapshot, unless it was a sample. A drill, say, ends in the very cycle of its goal."""
        left_over, self._left_over = self._left_over, False
        return self._with_fouls(self._last) if left_over and self._last else None

    def _with_fouls(self, snapshot: Snapshot) -> Snapshot:
        fouls, self._fouls = tuple(self._fouls), []
        return snapshot._replace(fouls=fouls)


def _is_kick_off_call(before: Snapshot, now: Snapshot) -> bool:
    mode = now.game.mode
    called = before.game.mode is PlayMode.BEFORE_KICK_OFF and mode is not None and mode.phase is Phase.KICK_OFF
    return called and now.game.time == before.game.time


def _moment_between(before: Snapshot, after: Snapshot, game_time: float) -> Snapshot:
    """Return `after`, with the ball moved back to where it was at `game_time`."""
    seconds = after.game.time - before.game.time
    late = after.game.time - game_time
    rolled = before.game.mode is after.game.mode and math.dist(before.ball, after.ball) < FASTEST_BALL * seconds
    if late < _CLOCK_ERROR or not rolled:
        return after
    x, y, z = (end + (start - end) * late / seconds for start, end in zip(before.ball, after.ball, strict=True))
    return after._replace(game=after.game._replace(time=round(game_time, 2)), ball=(x, y, z))
