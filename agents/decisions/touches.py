"""Noticing that somebody has touched the ball after a restart. The server never says so."""

import math
from collections import deque
from typing import NamedTuple

from agents.beliefs import Ball, Beliefs
from soccer.competition import Field
from soccer.geometry import Point, Pose, clamp

GRACE_SECONDS = 1.0  # after its first touch, in which the taker may touch the ball again

_RECENT_NEWS = 0.5  # s since the ball was seen or heard of
_REST_RADIUS = 0.15  # m; a ball that stays within this distance for `_REST_SECONDS` is at rest
_REST_SECONDS = 1.0
_CLEARLY_MOVED = 0.7  # m; far above the error of the ball's position

_JUST_SEEN = 0.1  # s
_SETTLING_SECONDS = 0.15  # for which a ball must be in view before its velocity is known
_MEMORY_SECONDS = 0.45  # in which the ball's tracker takes up even a soft touch
_LEAST_CHANGE = 0.3  # m/s; a smaller change of velocity may be an error of sight
_ERROR_PER_METRE = 0.005  # m/s that each metre to the ball adds to that
_BOUNCE_SLOWS = 0.4  # the share of its speed that a ball can lose in a bounce
_BOUNCE_TURNS = 0.2  # the share of its speed that a bounce or sliding can add sideways
_SLIDING = 4.5  # m/s^2, the most that friction slows a ball
_REACH = 0.9  # m from a robot's head to a ball that one of its limbs touches
_CLEARLY_NEARER = 0.4  # m
_POST_REACH = 0.5  # m


class Touch(NamedTuple):
    """A touch by somebody other than the taker of the restart."""

    place: Point
    by_opponent: bool  # False if it may have been one of us


class RestingBallWatcher:
    """It notices that a ball has come to rest and then moves again. Places are enough for that, so hearsay serves."""

    def __init__(self) -> None:
        self._place: Point | None = None
        self._lies_since = 0.0

    def watch(self, time: float, ball: Ball | None) -> Touch | None:
        if ball is None or ball.age >= _RECENT_NEWS:
            return None
        place = self._place
        moved = math.inf if place is None else ball.position.distance_to(place)
        at_rest = place is not None and time - self._lies_since >= _REST_SECONDS
        if moved > (_CLEARLY_MOVED if at_rest else _REST_RADIUS):
            self._place, self._lies_since = ball.position, time
            if place is not None and at_rest:
                return Touch(place, by_opponent=False)
        return None


class MovingBallWatcher:
    """It notices that the ball's velocity jumps beside a robot. That needs vision without noise."""

    def __init__(self, number: int, field: Field, taker: int, kicked_at: float) -> None:
        """`number` is this player's. The `taker`, who is 0 for nobody, has touched the ball at the time `kicked_at`."""
        self._number = number
        self._field = field
        self._taker = taker
        self._grace_ends = kicked_at + GRACE_SECONDS
        self._in_view_since = math.inf
        self._sightings: deque[tuple[float, Ball]] = deque()  # the ball in the last decisions, with their times

    def watch(self, time: float, beliefs: Beliefs) -> Touch | None:
        """Call in every decision. A touch that may have been the taker's is not reported."""
        ball, sightings = beliefs.ball, self._sightings
        if ball is None or ball.seen_age > _JUST_SEEN:
            self._start_afresh()
            return None
        while sightings and time - sightings[0][0] > _MEMORY_SECONDS:
            sightings.popleft()
        for then, before in reversed(sightings):
            if _was_deflected(before, ball, time - then):
                # After the grace a touch by the taker is a foul, and the referee's whistle would have told us.
                taker = self._taker if then <= self._grace_ends else 0
                if touch := self._touch_by_nearest(before, time - then, beliefs, taker):
                    self._start_afresh()
                    return touch
        self._in_view_since = min(self._in_view_since, time)
        if time - self._in_view_since >= _SETTLING_SECONDS:
            sightings.append((time, ball))
        return None

    def _start_afresh(self) -> None:
        self._in_view_since = math.inf
        self._sightings.clear()

    def _touch_by_nearest(self, before: Ball, seconds: float, beliefs: Beliefs, taker: int) -> Touch | None:
        """The touch was somewhere on the way that the ball would have gone in the `seconds` since `before`."""
        way = Pose(*before.position, math.atan2(before.velocity.y, before.velocity.x))
        length = seconds * before.velocity.length

        def gap(place: Point) -> float:
            ahead, aside = way.to_local(place)
            return math.hypot(ahead - clamp(ahead, 0.0, length), aside)

        post = Point(math.copysign(self._field.half_length, way.x), math.copysign(self._field.goal_half_width, way.y))
        ours = {mate.number: gap(mate.position) for mate in beliefs.teammates if mate.age < _RECENT_NEWS}
        ours[self._number] = gap(beliefs.pose.position)
        theirs = [gap(opponent.position) for opponent in beliefs.opponents if opponent.age < _RECENT_NEWS]
        nearest = min([*ours.values(), *theirs])
        if gap(post) < _POST_REACH or nearest > _REACH or ours.get(taker, math.inf) < nearest + _CLEARLY_NEARER:
            return None
        return Touch(before.position, by_opponent=min(ours.values()) > _REACH)


def _was_deflected(before: Ball, after: Ball, seconds: float) -> bool:
    """Return whether the ball's velocity has changed in a way that neither friction nor a bounce explains."""
    speed = before.velocity.length
    along, across = Pose(0.0, 0.0, math.atan2(before.velocity.y, before.velocity.x)).to_local(after.velocity)
    error = _LEAST_CHANGE + _ERROR_PER_METRE * after.relative.length
    faster = along - speed > error
    slower = speed - along > error + min(_BOUNCE_SLOWS * speed + _SLIDING * seconds, speed)
    turned = abs(across) > error + _BOUNCE_TURNS * speed
    return faster or slower or turned
