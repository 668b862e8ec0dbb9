"""The rules that outlast a restart: no double touch, no direct goal, and the ban on scoring after pass mode.

The server never says who touched the ball, so each player infers that from what it sees and hears.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from agents.beliefs import Beliefs
from agents.decisions.touches import GRACE_SECONDS, MovingBallWatcher, RestingBallWatcher, Touch
from agents.situation import Restrictions
from soccer.competition import CENTRE, Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.fair_play import ball_clearance
from strategy.voting import Ballot

BEAMING = frozenset({Phase.BEFORE_KICK_OFF, Phase.GOAL})
RESTARTS = frozenset(Phase) - BEAMING - {Phase.PLAY_ON, Phase.PASS, Phase.GAME_OVER}

_STALE_BALL = 1.0  # s; a ball that is not known for longer may have been moved by the referee
_CLOCK_ERROR = 0.05  # s
_TAKER_REACH = 1.5  # m from the ball; a player who seems further away has not taken the restart
_FRESH_TRACK = 0.5  # s
_VOTE_DELAY = 0.15  # s; a vote that is heard sooner after the kick may have been cast before it
_CIRCLE_ERROR = 0.1  # m
_BALL_MOVED = 0.5  # m
_BAN_MARGIN = 0.3  # m beyond the circle of a ban, where a touch is sure to be outside it


def next_ball_position(beliefs: Beliefs, last: Point, competition: Competition) -> Point:
    """Return where the ball will be played next: where the referee puts it, or where it stops. `last` if it is lost."""
    phase, ball = beliefs.game.phase, beliefs.ball
    field, rules = competition.field, competition.rules
    attacked_end = 1.0 if beliefs.game.ours else -1.0  # by the team that has the restart
    if phase in BEAMING or phase is Phase.KICK_OFF:
        return CENTRE
    if phase is Phase.GOAL_KICK and (
        ball is None or abs(ball.position.x) > field.half_length or ball.age > _STALE_BALL
    ):
        return Point(-attacked_end * rules.goal_kick_spot.x, rules.goal_kick_spot.y)
    if ball is None:
        return last
    if phase is Phase.CORNER_KICK:
        return Point(attacked_end * rules.corner_spot.x, math.copysign(rules.corner_spot.y, ball.position.y))
    return field.nearest_inside(ball.resting_place if phase is Phase.PLAY_ON else ball.position, field.ball_radius)


class _Mode(NamedTuple):
    phase: Phase
    ours: bool
    since: float  # s


class Restarts:
    """In each decision call `follow_mode`, and then `restrictions`."""

    def __init__(self, number: int, competition: Competition) -> None:
        self._number = number
        self._competition = competition
        self._rules = competition.rules
        self._mode = _Mode(Phase.BEFORE_KICK_OFF, ours=False, since=0.0)
        self._taken: Phase | None = None  # our restart or pass that has been taken, while its rules still bind
        self._taker = 0
        self._spot = CENTRE  # where the ball lay when the play mode last changed
        self._goal_ban = False  # under `Rules.ban_radius`
        self._untouched_at: Point | None = None  # the ball, if play went on although nobody had touched it
        self._resting_ball = RestingBallWatcher()
        self._moving_ball = MovingBallWatcher(number, competition.field, taker=0, kicked_at=0.0)

    @property
    def barred(self) -> int:
        """The player who must not touch the ball before another has, or 0 for nobody."""
        return self._taker if self._taken is not None and self._forbids_double_touch(self._taken) else 0

    def follow_mode(self, time: float, beliefs: Beliefs, ball: Point, hero: int) -> bool:
        """Return whether the play mode has changed. `ball` and `hero` are those of the last decision."""
        game, before = beliefs.game, self._mode
        if (game.phase, game.ours) == (before.phase, before.ours):
            return False
        resumed = before.ours and game.phase is Phase.PLAY_ON and before.phase in (*RESTARTS, Phase.PASS)
        timed_out = time - before.since > self._rules.restart_seconds - _CLOCK_ERROR
        self._mode = _Mode(game.phase, game.ours, since=time)
        self._spot = ball
        self._taker = self._nearest_to_ball(beliefs, ball, hero) if self._competition.exact_vision else hero
        self._taken = before.phase if resumed and not timed_out else None
        self._goal_ban = resumed and before.phase in self._rules.indirect and self._rules.ban_radius is not None
        lies_at = ball if beliefs.ball is None else beliefs.ball.position
        self._untouched_at = lies_at if timed_out or not self._taker else None
        self._resting_ball = RestingBallWatcher()
        kicker = self._taker if self._taken else 0
        self._moving_ball = MovingBallWatcher(self._number, self._competition.field, kicker, kicked_at=time)
        return True

    def restrictions(
        self, time: float, beliefs: Beliefs, ball: Point, margin: float, ballots: Sequence[Ballot]
    ) -> Restrictions:
        """Return what the rules demand now. `ball` is where it will be played, and `margin` is kept from any limit."""
        phase, ours, since = self._mode
        seconds = time - since
        if touch := self._watch_for_touch(time, beliefs):
            self._count_touch(touch)
        if self.barred and self._competition.exact_vision and self._team_votes_for_taker(ballots):
            self._taken = None
        alone = not beliefs.teammates and [ballot.message.sender for ballot in ballots] == [self._number]
        may_dribble = alone and self._rules.lone_player_may_dribble
        pass_mode = self._rules.pass_mode
        rested = pass_mode is not None and (self._taken is not Phase.PASS or seconds > pass_mode.retry_seconds)
        return Restrictions(
            phase_seconds=seconds,
            clearance=ball_clearance(self._rules, phase, ours, margin),
            single_touch=self._forbids_double_touch(phase) and not may_dribble,
            ban_seconds=math.inf if self._is_indirect(beliefs, ball) else self._pass_ban_seconds(seconds, ball),
            may_ask_for_pass=rested and phase is Phase.PLAY_ON,
            barred=self.barred == self._number and not alone,
            ban_centre=self._ban_centre(ball),
        )

    def _forbids_double_touch(self, phase: Phase) -> bool:
        return phase in RESTARTS and (phase is not Phase.GOAL_KICK or self._rules.goal_kick_is_free_kick)

    def _nearest_to_ball(self, beliefs: Beliefs, ball: Point, hero: int) -> int:
        """Return the one of us who has just touched the ball, or 0 for nobody. That need not be the `hero`."""
        places = {mate.number: mate.position for mate in beliefs.teammates if mate.age < _FRESH_TRACK}
        places[self._number] = beliefs.pose.position
        nearest = min(places, key=lambda number: places[number].distance_to(ball))
        if places[nearest].distance_to(ball) < _TAKER_REACH:
            return nearest
        return 0 if hero in places else hero

    def _watch_for_touch(self, time: float, beliefs: Beliefs) -> Touch | None:
        """Return a touch since the last decision, as long as the rules of our last restart bind."""
        if self._taken not in RESTARTS and not self._goal_ban:
            return None
        in_grace = self._taken is not None and time - self._mode.since <= GRACE_SECONDS
        touch = self._moving_ball.watch(time, beliefs) if self._competition.exact_vision else None
        if not in_grace:
            after_rest = self._resting_ball.watch(time, beliefs.ball)
            touch = touch or after_rest
        return touch

    def _count_touch(self, touch: Touch) -> None:
        """Any touch frees the taker. The first touch of a ball never lifts the ban on a goal."""
        self._taken = None
        if self._untouched_at is not None:
            self._untouched_at = None
        elif touch.by_opponent or not self._within_ban(touch.place):
            self._goal_ban = False

    def _team_votes_for_taker(self, ballots: Sequence[Ballot]) -> bool:
        """Nobody votes for a barred player. So if most do, they have seen a touch that this player has missed."""
        others = [ballot for ballot in ballots if ballot.message.sender != self._taker]
        cast_since = self._mode.since + _VOTE_DELAY
        votes = sum(heard > cast_since and message.hero == self._taker for heard, message in others)
        return 2 * votes > len(others)

    def _within_ban(self, place: Point) -> bool:
        radius = self._rules.ban_radius
        return radius is not None and place.distance_to(self._spot) < radius + _BAN_MARGIN

    def _is_indirect(self, beliefs: Beliefs, ball: Point) -> bool:
        """Return whether a goal from our next touch would not count, because of a kick-off or an indirect restart."""
        if self._mode.ours and self._mode.phase in self._rules.indirect:
            return True
        if self._rules.ban_radius is None:
            return self._taken is Phase.KICK_OFF and ball.length < self._competition.field.circle_radius + _CIRCLE_ERROR
        rolling_at = ball if beliefs.ball is None else beliefs.ball.position  # we may meet it before it stops
        untouched = self._untouched_at is not None and self._untouched_at.distance_to(rolling_at) < _BALL_MOVED
        return self._goal_ban and (untouched or self._within_ban(ball) or self._within_ban(rolling_at))

    def _ban_centre(self, ball: Point) -> Point | None:
        if self._rules.ban_radius is not None and self._mode.ours and self._mode.phase in self._rules.indirect:
            return ball
        return self._spot if self._goal_ban else None

    def _pass_ban_seconds(self, seconds: float, ball: Point) -> float:
        """Return the time until this player may score after pass mode. `seconds` have passed in this play mode."""
        pass_mode = self._rules.pass_mode
        if pass_mode is None:
            return 0.0
        if self._mode.ours and self._mode.phase is Phase.PASS:
            return pass_mode.ban_seconds + pass_mode.seconds
        banned = self._number == self._taker or ball.distance_to(self._spot) < pass_mode.radius
        return max(pass_mode.ban_seconds - seconds, 0.0) if self._taken is Phase.PASS and banned else 0.0
