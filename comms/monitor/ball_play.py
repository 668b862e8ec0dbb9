"""From touches to kicks, passes, shots and possession. Lengths are for NAOs, and grow with the robots."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from comms.monitor.touches import LEAST_CHANGE, Interval, Shirt, scale_of, toucher, unexplained_change
from soccer.competition import Field
from soccer.geometry import Point
from soccer.play_modes import Side

KICK_SPEED = 2.0  # m/s
PASS_LENGTH = 1.0  # metres
SHOT_MARGIN = 1.5  # metres outside a post
SHOT_CARRY = 1.5  # metres of range for each m/s
FASTEST_BALL = 30.0  # m/s; a faster one was put there by the referee or a trainer
_SAME_LINE = 0.9  # a cosine

_STILL = Point(0.0, 0.0)


class Stroke(NamedTuple):
    """A touch whose outcome is known."""

    time: float
    shirt: Shirt
    place: Point
    kicked: bool
    on_target: bool | None  # None if it was no shot
    receiver: int | None  # the team-mate whom it was passed to


@dataclass
class _Touch:
    time: float
    shirt: Shirt
    place: Point
    velocity: Point
    goal_x: float  # of the goal that its team attacks


class BallPlay:
    def __init__(self, field: Field, tell: Callable[[Stroke], None]) -> None:
        self._field, self._scale, self._tell = field, scale_of(field), tell
        self._velocity: Point | None = _STILL  # None after the ball was put somewhere
        self._touch: _Touch | None = None
        self._just_touched = False

    @property
    def holder(self) -> Shirt | None:
        """Who touched the ball last, since play last stopped."""
        return self._touch.shirt if self._touch else None

    def follow(self, interval: Interval, attacking_right: Side) -> None:
        """For an interval in which the ball could be played."""
        before, now = self._velocity, interval.ball_velocity
        if now.length > FASTEST_BALL:
            self.stop()
            self._velocity = None
            return
        self._velocity, just_touched, self._just_touched = now, self._just_touched, False
        if before is None or unexplained_change(before, interval) < LEAST_CHANGE:
            return
        if self._touch and just_touched and _speeds_up(before, now):
            self._touch.velocity = now  # a touch late in one interval shows its whole speed only in the next
        elif robot := toucher(before, interval, self._scale):
            shirt = Shirt(robot.side, robot.number)
            self._close(receiver=shirt, place=interval.start)
            goal_x = self._field.half_length * (1 if robot.side is attacking_right else -1)
            self._touch = _Touch(interval.after.game.time, shirt, interval.start, now, goal_x)
            self._just_touched = True

    def stop(self, scoring: Side | None = None) -> None:
        """Play has stopped, perhaps for a goal."""
        self._close(scoring=scoring)
        self._touch, self._velocity = None, _STILL

    def _close(self, receiver: Shirt | None = None, place: Point = _STILL, scoring: Side | None = None) -> None:
        """Judge the last touch, now that its outcome is known."""
        if (touch := self._touch) is None:
            return
        kicked = touch.velocity.length >= KICK_SPEED
        miss = 0.0 if scoring is touch.shirt.side else self._miss(touch) if kicked else math.inf
        on_target = miss <= 0 if miss <= SHOT_MARGIN * self._scale else None
        passed = kicked and receiver != touch.shirt and place.distance_to(touch.place) >= PASS_LENGTH * self._scale
        team_mate = receiver.number if passed and receiver and receiver.side is touch.shirt.side else None
        self._tell(Stroke(touch.time, touch.shirt, touch.place, kicked, on_target, team_mate))

    def _miss(self, touch: _Touch) -> float:
        """How far outside the nearer post the ball is heading; infinite if it cannot get to the goal line."""
        seconds = (touch.goal_x - touch.place.x) / touch.velocity.x if touch.velocity.x else -1.0
        if not 0 <= seconds <= SHOT_CARRY * self._scale:
            return math.inf
        return abs(touch.place.y + seconds * touch.velocity.y) - self._field.goal_half_width


def _speeds_up(before: Point, now: Point) -> bool:
    in_line = before.x * now.x + before.y * now.y > _SAME_LINE * before.length * now.length
    return in_line and now.length > before.length
