"""From touches to kicks, passes, shots and possession."""

from dataclasses import dataclass

from lab.analysis.report import ON_TARGET, Event, Kind, Shirt
from lab.analysis.touches import LEAST_CHANGE, Interval, toucher, unexplained_change
from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH
from soccer.geometry import Point
from soccer.play_modes import Side

KICK_SPEED = 2.0  # m/s
PASS_LENGTH = 1.0  # metres
SHOT_MARGIN = 1.5  # metres outside a post
SHOT_CARRY = 1.5  # metres of range for each m/s
FASTEST_BALL = 30.0  # m/s; a faster one was put there by the referee or a trainer
_SAME_LINE = 0.9  # a cosine

_STILL = Point(0.0, 0.0)


@dataclass
class _Touch:
    time: float
    shirt: Shirt
    place: Point
    velocity: Point
    goal_x: float  # of the goal that its team attacks


class BallPlay:
    def __init__(self, events: list[Event]) -> None:
        self._events = events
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
        elif robot := toucher(before, interval):
            shirt = Shirt(robot.side, robot.number)
            self._close(receiver=shirt, place=interval.start)
            goal_x = HALF_LENGTH if robot.side is attacking_right else -HALF_LENGTH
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
        side, number = touch.shirt
        kicked = touch.velocity.length >= KICK_SPEED
        miss = 0.0 if scoring is side else _miss(touch) if kicked else None
        if kicked:
            self._events.append(Event(touch.time, Kind.KICK, side, number))
        if miss is not None and miss <= SHOT_MARGIN:
            self._events.append(Event(touch.time, Kind.SHOT, side, number, ON_TARGET if miss <= 0 else "wide"))
        elif kicked and receiver and _is_pass(touch, receiver, place):
            self._events.append(Event(touch.time, Kind.PASS, side, number, f"to {receiver.number}"))


def _speeds_up(before: Point, now: Point) -> bool:
    in_line = before.x * now.x + before.y * now.y > _SAME_LINE * before.length * now.length
    return in_line and now.length > before.length


def _is_pass(touch: _Touch, receiver: Shirt, place: Point) -> bool:
    team_mate = receiver.side is touch.shirt.side and receiver != touch.shirt
    return team_mate and place.distance_to(touch.place) >= PASS_LENGTH


def _miss(touch: _Touch) -> float | None:
    """How far outside the nearer post the ball is heading; None if it goes the other way or cannot get there."""
    seconds = (touch.goal_x - touch.place.x) / touch.velocity.x if touch.velocity.x else -1.0
    if not 0 <= seconds <= SHOT_CARRY:
        return None
    return abs(touch.place.y + seconds * touch.velocity.y) - GOAL_HALF_WIDTH
