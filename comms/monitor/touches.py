"""Who touched the ball. A log has no contacts, so a touch is a change of the ball's course beside a robot."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from comms.monitor.snapshot import RobotSnapshot, Snapshot
from soccer.competition import Field
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from soccer.play_modes import Side

LEAST_CHANGE = 0.25  # m/s, beyond what rolling explains
REACH = 0.45  # metres from a NAO's torso
_ROLLING_KEEPS = 0.15  # of its speed after a second, at least


class Shirt(NamedTuple):
    side: Side
    number: int


def scale_of(field: Field) -> float:
    """How much larger than a NAO the robots on `field` are. Goals are made to their measure."""
    return field.goal_half_width / SIMSPARK.field.goal_half_width


class Interval(NamedTuple):
    """The time between two frames."""

    before: Snapshot
    after: Snapshot
    seconds: float

    @property
    def start(self) -> Point:
        return Point(*self.before.ball[:2])

    @property
    def ball_velocity(self) -> Point:
        (x, y), (to_x, to_y) = self.start, self.after.ball[:2]
        return Point((to_x - x) / self.seconds, (to_y - y) / self.seconds)


def unexplained_change(velocity: Point, interval: Interval) -> float:
    """How far the ball's velocity is from the nearest that rolling on from `velocity` could give."""
    now, speed2 = interval.ball_velocity, velocity.x**2 + velocity.y**2
    kept = (now.x * velocity.x + now.y * velocity.y) / speed2 if speed2 else 0.0
    kept = min(max(kept, _ROLLING_KEEPS**interval.seconds), 1.0)
    return now.distance_to(Point(kept * velocity.x, kept * velocity.y))


def toucher(velocity: Point, interval: Interval, scale: float) -> RobotSnapshot | None:
    """Of the robots in reach of where the ball would have rolled, the one with a part that came nearest."""
    (x, y, z), seconds = interval.before.ball, interval.seconds
    course = [(x + velocity.x * seconds * share, y + velocity.y * seconds * share, z) for share in (0, 0.33, 0.67, 1)]
    robots = (*interval.before.robots, *interval.after.robots)
    near = [robot for robot in robots if _gap([(*robot.torso.position[:2], z)], course) < REACH * scale]
    return min(
        near, key=lambda robot: _gap([part.position for part in robot.parts() or [robot.torso]], course), default=None
    )


def _gap(points: Sequence[Sequence[float]], course: Sequence[Sequence[float]]) -> float:
    return min(math.dist(point, place) for point in points for place in course)
