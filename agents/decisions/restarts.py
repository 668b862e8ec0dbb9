"""The rules that outlast a dead ball: no double touch, no direct goal, and pass mode's scoring ban.

The server never says who touched the ball, so a player infers it: the taker is whoever was Hero when play went on.
"""

import math
from typing import NamedTuple

from agents.beliefs import Beliefs, Game
from soccer.competition import CENTRE, Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.fair_play import ball_clearance

STILL = 0.15  # a ball that stays within this many metres for this long is at rest
REST_SECONDS = 1.0
MOVED = 0.7  # metres that a resting ball must move to count as touched; far above the error of its position

BEAMING = frozenset({Phase.BEFORE_KICK_OFF, Phase.GOAL})
RESTARTS = frozenset(Phase) - BEAMING - {Phase.PLAY_ON, Phase.PASS, Phase.GAME_OVER}


def next_ball_position(beliefs: Beliefs, last: Point, competition: Competition) -> Point:
    """Where the ball will be played next: where the referee puts it, or where it stops. `last` if it is lost."""
    phase, ball, field, rules = beliefs.game.phase, beliefs.ball, competition.field, competition.rules
    end = 1.0 if beliefs.game.ours else -1.0
    if phase in BEAMING or phase is Phase.KICK_OFF:
        return CENTRE
    if phase is Phase.GOAL_KICK and (ball is None or abs(ball.position.x) > field.half_length or ball.age > 1.0):
        return Point(-end * rules.goal_kick_spot.x, rules.goal_kick_spot.y)
    if ball is None:
        return last
    if phase is Phase.CORNER_KICK:
        return Point(end * rules.corner_spot.x, math.copysign(rules.corner_spot.y, ball.position.y))
    return field.nearest_inside(ball.resting_place if phase is Phase.PLAY_ON else ball.position, field.ball_radius)


class Restrictions(NamedTuple):
    """What the rules demand of this player now."""

    phase_seconds: float = 0.0  # since the play mode last changed
    clearance: float = 0.0  # that it must keep from the ball
    single_touch: bool = False  # after touching the ball it must leave it to another
    ban_seconds: float = 0.0  # until a goal by it would count
    may_ask_for_pass: bool = False


class Restarts:
    def __init__(self, number: int, competition: Competition) -> None:
        self._number, self._rules, self._circle = number, competition.rules, competition.field.circle_radius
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

    def follow_mode(self, time: float, game: Game, ball: Point, hero: int) -> bool:
        """Call before each decision, with the ball and the Hero of the last. Tells whether the mode has changed."""
        mode = game.phase, game.ours
        if mode == self._mode:
            return False
        phase, ours = self._mode
        dropped = time - self._since > self._rules.restart_seconds - 0.05
        taken = ours and game.phase is Phase.PLAY_ON and (phase in RESTARTS or phase is Phase.PASS) and not dropped
        self._after = phase if taken else None
        self._mode, self._since, self._taker, self._spot = mode, time, hero, ball
        self._lies_at, self._lies_since = ball, math.inf
        return True

    def restrictions(self, time: float, beliefs: Beliefs, ball: Point, margin: float) -> Restrictions:
        (phase, ours), seconds, pass_mode = self._mode, time - self._since, self._rules.pass_mode
        if self._after in RESTARTS and beliefs.ball is not None and beliefs.ball.age < 0.5 and seconds > 1.0:
            self._watch_for_touch(time, beliefs.ball.position)
        rested = pass_mode is not None and (self._after is not Phase.PASS or seconds > pass_mode.retry_seconds)
        clearance = ball_clearance(self._rules, phase, ours, margin)
        ban_seconds = self._ban_seconds(seconds, ball)
        return Restrictions(seconds, clearance, phase in RESTARTS, ban_seconds, rested and phase is Phase.PLAY_ON)

    def _watch_for_touch(self, time: float, ball: Point) -> None:
        """A ball that has come to rest and then moves was played again. Hearsay tells no speed, so places count."""
        moved = ball.distance_to(self._lies_at)
        if time - self._lies_since < REST_SECONDS:
            if moved > STILL or self._lies_since > time:
                self._lies_at, self._lies_since = ball, time
        elif moved > MOVED:
            self._after = None

    def _ban_seconds(self, seconds: float, ball: Point) -> float:
        (phase, ours), pass_mode = self._mode, self._rules.pass_mode
        in_circle = self._after is Phase.KICK_OFF and ball.length < self._circle + 0.1
        if in_circle or (ours and phase in self._rules.indirect):
            return math.inf
        if pass_mode is None:
            return 0.0
        if ours and phase is Phase.PASS:
            return pass_mode.ban_seconds + pass_mode.seconds
        banned = self._number == self._taker or ball.distance_to(self._spot) < pass_mode.radius
        return max(pass_mode.ban_seconds - seconds, 0.0) if self._after is Phase.PASS and banned else 0.0
