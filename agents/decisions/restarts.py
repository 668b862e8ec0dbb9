"""The rules that outlast a dead ball: no double touch, no direct goal, and pass mode's scoring ban.

The server never says who touched the ball, so a player infers it: the taker is whoever was Hero when play went on.
"""

import math
from typing import NamedTuple

from agents.beliefs import Beliefs
from soccer.field import BALL_RADIUS, CENTRE_CIRCLE_RADIUS, HALF_LENGTH
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.pitch import CENTRE, on_field

DROP_BALL_SECONDS = 15.0
PASS_MODE_SECONDS = 4.0
PASS_RETRY_SECONDS = 3.0
PASS_BAN_SECONDS = 10.0
PASS_BAN_RADIUS = 1.0
GOAL_KICK_X = 14.0
CORNER = Point(14.958, 5.483)
STILL = 0.15  # a ball that stays within this many metres for this long is at rest
REST_SECONDS = 1.0
MOVED = 0.7  # metres that a resting ball must move to count as touched; far above the error of its position

INDIRECT = frozenset({Phase.KICK_OFF, Phase.KICK_IN, Phase.FREE_KICK, Phase.OFFSIDE})
RESTARTS = INDIRECT | {Phase.CORNER_KICK, Phase.GOAL_KICK, Phase.DIRECT_FREE_KICK}
_ON_THE_SPOT = frozenset({Phase.BEFORE_KICK_OFF, Phase.GOAL, Phase.KICK_OFF})


def next_ball_position(beliefs: Beliefs, last: Point) -> Point:
    """Where the ball will be played next: where the referee puts it, or where it stops. `last` if it is lost."""
    phase, ball = beliefs.game.phase, beliefs.ball
    if phase in _ON_THE_SPOT:
        return CENTRE
    if phase is Phase.GOAL_KICK and (ball is None or abs(ball.position.x) > HALF_LENGTH or ball.age > 1.0):
        return Point(-GOAL_KICK_X if beliefs.game.ours else GOAL_KICK_X, 0.0)
    if ball is None:
        return last
    if phase is Phase.CORNER_KICK:
        return Point(CORNER.x if beliefs.game.ours else -CORNER.x, math.copysign(CORNER.y, ball.position.y))
    return on_field(ball.resting_place if phase is Phase.PLAY_ON else ball.position, BALL_RADIUS)


class Restrictions(NamedTuple):
    phase_seconds: float  # since the play mode last changed
    ban_seconds: float  # until a goal by this player would count
    may_ask_for_pass: bool


class Restarts:
    def __init__(self, number: int) -> None:
        self._number = number
        self._mode = (Phase.BEFORE_KICK_OFF, False)
        self._since = 0.0
        self._after: Phase | None = None  # our restart or pass, while its rules still bind
        self._taker = 0
        self._spot = CENTRE
        self._lies_at, self._lies_since = CENTRE, 0.0  # the ball, after the taker's kick

    @property
    def barred(self) -> int:
        """The player who must not touch the ball before another has; 0 for nobody."""
        return self._taker if self._after in RESTARTS else 0

    def follow_mode(self, beliefs: Beliefs, ball: Point, hero: int) -> bool:
        """Call every cycle, with the ball and the Hero of the last. Tells whether the play mode has changed."""
        mode = beliefs.game.phase, beliefs.game.ours
        if mode == self._mode:
            return False
        phase, ours = self._mode
        dropped = beliefs.time - self._since > DROP_BALL_SECONDS - 0.05
        taken = ours and mode[0] is Phase.PLAY_ON and (phase in RESTARTS or phase is Phase.PASS) and not dropped
        self._after = phase if taken else None
        self._mode, self._since, self._taker, self._spot = mode, beliefs.time, hero, ball
        self._lies_at, self._lies_since = ball, math.inf
        return True

    def restrictions(self, beliefs: Beliefs, ball: Point) -> Restrictions:
        """Call a few times a second."""
        seconds = beliefs.time - self._since
        if self._after in RESTARTS and beliefs.ball is not None and beliefs.ball.age < 0.5 and seconds > 1.0:
            self._watch_for_touch(beliefs.time, beliefs.ball.position)
        may_ask = self._mode[0] is Phase.PLAY_ON and (self._after is not Phase.PASS or seconds > PASS_RETRY_SECONDS)
        return Restrictions(seconds, self._ban_seconds(seconds, ball), may_ask)

    def _watch_for_touch(self, time: float, ball: Point) -> None:
        """A ball that has come to rest and then moves was played again. Hearsay tells no speed, so places count."""
        moved = ball.distance_to(self._lies_at)
        if time - self._lies_since < REST_SECONDS:
            if moved > STILL or self._lies_since > time:
                self._lies_at, self._lies_since = ball, time
        elif moved > MOVED:
            self._after = None

    def _ban_seconds(self, seconds: float, ball: Point) -> float:
        phase, ours = self._mode
        if ours and phase in INDIRECT:
            return math.inf
        if ours and phase is Phase.PASS:
            return PASS_BAN_SECONDS + PASS_MODE_SECONDS
        if self._after is Phase.KICK_OFF and ball.length < CENTRE_CIRCLE_RADIUS + 0.1:
            return math.inf
        if self._after is Phase.PASS and (
            self._number == self._taker or ball.distance_to(self._spot) < PASS_BAN_RADIUS
        ):
            return max(PASS_BAN_SECONDS - seconds, 0.0)
        return 0.0
