"""From touches to kicks, passes, shots and possession. Lengths are for NAOs, and grow with the robots."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from comms.monitor.sampling import FASTEST_BALL
from comms.monitor.touches import (
    LEAST_CHANGE,
    Interval,
    Shirt,
    scale_of,
    share_before_touch,
    toucher,
    unexplained_change,
)
from soccer.competition import Field
from soccer.geometry import Point
from soccer.play_modes import Side

KICK_SPEED = 2.0  # m/s; a touch after which the ball is slower is no kick
PASS_LENGTH = 1.0  # m that a kick must go to a team-mate, to be a pass
SHOT_MARGIN = 1.5  # m outside a post, within which a kick is still a shot
SHOT_CARRY = 1.5  # m that a ball can go for each m/s of its speed

_STILL = Point(0.0, 0.0)


class Ending(StrEnum):
    """What put an end to the ball's way after a touch."""

    TOUCH = "touch"
    GOAL = "goal"
    STOPPAGE = "stoppage"  # the ball went out, the referee stopped play, or the ball was put elsewhere
    UNKNOWN = "unknown"  # nothing has yet, or nothing more was seen


class Stroke(NamedTuple):
    """A touch, and what came of it. Places are in the world frame."""

    time: float  # the game's
    shirt: Shirt
    place: Point
    speed: float  # of the ball after it, in m/s
    on_target: bool | None  # None if it was no shot
    receiver: int | None  # the team-mate whom it was passed to
    end: Point  # how far the ball got
    ending: Ending
    next_shirt: Shirt | None  # who touched it there

    @property
    def kicked(self) -> bool:
        return self.speed >= KICK_SPEED


@dataclass
class _Touch:
    interval: Interval  # in which it happened
    shirt: Shirt
    arriving: Point  # the ball's velocity before it, in m/s
    leaving: Point  # and after it
    attacking_right: Side  # the team that attacks positive x
    share: float = 0.5  # of the interval that had passed at the touch; a guess, until the next interval is known

    @property
    def time(self) -> float:
        return round(self.interval.before.game.time + self.share * self.interval.seconds, 2)

    @property
    def place(self) -> Point:
        start = self.interval.start
        seconds = self.share * self.interval.seconds
        return Point(start.x + seconds * self.arriving.x, start.y + seconds * self.arriving.y)


class BallPlay:
    """Follows the ball from interval to interval, and calls `tell` for each touch once its outcome is known."""

    def __init__(self, field: Field, tell: Callable[[Stroke], None]) -> None:
        self._field = field
        self._scale = scale_of(field)
        self._tell = tell
        self._velocity: Point | None = _STILL  # in the last interval; None after the ball was put somewhere
        self._rolled_to = Point(0.0, 0.0)  # where the ball has got to since the last touch
        self._touch: _Touch | None = None  # the last one
        self._just_touched = False  # that touch was in the last interval

    @property
    def holder(self) -> Shirt | None:
        """Who touched the ball last, since play last stopped."""
        return self._touch.shirt if self._touch else None

    @property
    def open_stroke(self) -> Stroke | None:
        """The last touch as it looks so far, from the moment at which its time is known."""
        return self._judge(self._touch, Ending.UNKNOWN) if self._touch and not self._just_touched else None

    def follow(self, interval: Interval, attacking_right: Side) -> None:
        """Follow the ball through one interval. Call this for each interval in which it could be played."""
        before, now = self._velocity, interval.ball_velocity
        if now.length > FASTEST_BALL:
            self.stop(Ending.STOPPAGE)
            self._velocity = None
            return
        self._velocity = now
        just_touched, self._just_touched = self._just_touched, False
        rolled_on = before is None or unexplained_change(before, interval) < LEAST_CHANGE
        if self._touch and just_touched:
            rolled_on |= self._complete(self._touch, now)
        if before is not None and not rolled_on and (robot := toucher(before, interval, self._scale)):
            shirt = Shirt(robot.side, robot.number)
            self._add(_Touch(interval, shirt, before, now, attacking_right), just_touched)
        self._rolled_to = interval.end

    def stop(self, ending: Ending, scoring: Side | None = None) -> None:
        """End the ball's present run, because play stops, perhaps for a goal, or nothing more can be seen of it."""
        self._close(ending, scoring=scoring)
        self._touch = None
        self._velocity = _STILL

    def _add(self, touch: _Touch, just_touched: bool) -> None:
        """Close the last touch and open this one. Two by one robot in successive intervals are one swing of its leg."""
        last = self._touch
        if last and just_touched and last.shirt == touch.shirt:
            if last.leaving.length >= KICK_SPEED:
                last.leaving = max(last.leaving, touch.leaving, key=lambda velocity: velocity.length)
                return
        else:
            self._rolled_to = touch.place
            self._close(Ending.TOUCH, next_shirt=touch.shirt)
        self._touch = touch
        self._just_touched = True

    def _complete(self, touch: _Touch, velocity: Point) -> bool:
        """Take `velocity` for the one that the touch of the last interval gave the ball. Return False if it is not."""
        share = share_before_touch(touch.arriving, touch.leaving, velocity)
        if share is None:
            return False
        touch.share = share
        touch.leaving = velocity
        if robot := toucher(touch.arriving, touch.interval, self._scale, share):
            touch.shirt = Shirt(robot.side, robot.number)
        return True

    def _close(self, ending: Ending, next_shirt: Shirt | None = None, scoring: Side | None = None) -> None:
        if self._touch:
            self._tell(self._judge(self._touch, ending, next_shirt, scoring))

    def _judge(
        self, touch: _Touch, ending: Ending, next_shirt: Shirt | None = None, scoring: Side | None = None
    ) -> Stroke:
        """Decide whether a touch was a shot or a pass. `scoring` is the team that has scored from it, if any."""
        speed, side = touch.leaving.length, touch.shirt.side
        kicked = speed >= KICK_SPEED
        miss = self._miss(touch) if kicked else math.inf
        if scoring is side:  # any touch that scores is a shot on target
            miss = 0.0
        is_shot = miss <= SHOT_MARGIN * self._scale
        to_team_mate = next_shirt is not None and next_shirt.side is side and next_shirt != touch.shirt
        is_pass = kicked and to_team_mate and self._rolled_to.distance_to(touch.place) >= PASS_LENGTH * self._scale
        return Stroke(
            time=touch.time,
            shirt=touch.shirt,
            place=touch.place,
            speed=speed,
            on_target=miss <= 0 if is_shot else None,
            receiver=next_shirt.number if next_shirt and is_pass else None,
            end=self._rolled_to,
            ending=ending,
            next_shirt=next_shirt,
        )

    def _miss(self, touch: _Touch) -> float:
        """Return how far outside the nearer post the ball is heading, or infinity if it cannot get to the goal line."""
        place, velocity = touch.place, touch.leaving
        goal_x = self._field.half_length * (1 if touch.shirt.side is touch.attacking_right else -1)
        seconds = (goal_x - place.x) / velocity.x if velocity.x else -1.0
        if not 0 <= seconds <= SHOT_CARRY * self._scale:
            return math.inf
        return abs(place.y + seconds * velocity.y) - self._field.goal_half_width
