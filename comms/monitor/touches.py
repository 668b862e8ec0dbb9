"""Who touched the ball. A log has no contacts, so a touch is a change of the ball's course beside a robot."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from comms.monitor.snapshot import RobotSnapshot, Snapshot, Triple
from soccer.competition import Field
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.geometry import Point
from soccer.play_modes import Side

LEAST_CHANGE = 0.25  # m/s by which a touch changes the ball's velocity, beyond what rolling explains
REACH = 0.45  # m from a NAO's torso, within which it can touch the ball
_ROLLING_KEEPS = 0.15  # the least share of its speed that a rolling ball has after a second
_OFF_LINE = 0.3  # of a touch's change of velocity, by which a bounce or the spin may bend it


class Shirt(NamedTuple):
    side: Side
    number: int


def scale_of(field: Field) -> float:
    """Return how much larger than a NAO the robots on `field` are.

    That is the ratio of the two servers' usual goals. The ball tells the servers apart, since their fields can change.
    """
    is_t1 = field.ball_radius == MUJOCO.field.ball_radius
    return MUJOCO.field.goal_half_width / SIMSPARK.field.goal_half_width if is_t1 else 1.0


class Interval(NamedTuple):
    """The time between two frames."""

    before: Snapshot
    after: Snapshot
    seconds: float

    @property
    def start(self) -> Point:
        return Point(*self.before.ball[:2])

    @property
    def end(self) -> Point:
        return Point(*self.after.ball[:2])

    @property
    def ball_velocity(self) -> Point:
        """The ball's mean velocity over the ground, in m/s."""
        start, end = self.start, self.end
        return Point((end.x - start.x) / self.seconds, (end.y - start.y) / self.seconds)


def unexplained_change(velocity: Point, interval: Interval) -> float:
    """Return how far the ball's velocity is from the nearest that rolling on from `velocity` could give."""
    now = interval.ball_velocity
    speed_squared = velocity.x**2 + velocity.y**2
    kept = (
        (now.x * velocity.x + now.y * velocity.y) / speed_squared if speed_squared else 0.0
    )  # the share of `velocity`
    kept = min(max(kept, _ROLLING_KEEPS**interval.seconds), 1.0)
    return now.distance_to(Point(kept * velocity.x, kept * velocity.y))


def share_before_touch(arriving: Point, mean: Point, leaving: Point) -> float | None:
    """Return which share of an interval had passed when the ball's velocity changed from `arriving` to `leaving`.

    The interval's `mean` velocity is share * arriving + (1 - share) * leaving. The result is None if no share comes
    near that, which means that there was more than one touch.
    """
    change = Point(leaving.x - arriving.x, leaving.y - arriving.y)
    seen = Point(mean.x - arriving.x, mean.y - arriving.y)
    if change.length < LEAST_CHANGE:
        return None
    share_after = (seen.x * change.x + seen.y * change.y) / change.length**2  # by least squares
    residual = seen.distance_to(Point(share_after * change.x, share_after * change.y))
    if not 0 < share_after <= 1 + _OFF_LINE or residual > max(_OFF_LINE * seen.length, LEAST_CHANGE):
        return None
    return max(1 - share_after, 0.0)


def toucher(velocity: Point, interval: Interval, scale: float, share: float | None = None) -> RobotSnapshot | None:
    """Return the robot that touched a ball which came with `velocity`, or None if none was in reach.

    It is the one with a part nearest to the ball when `share` of the interval had passed. While that moment is not
    known, it is the one with a part nearest to anywhere on the ball's course.
    """
    x, y, z = interval.before.ball

    def ball_at(passed: float) -> Triple:
        return x + velocity.x * interval.seconds * passed, y + velocity.y * interval.seconds * passed, z

    course = [ball_at(passed) for passed in (0, 0.33, 0.67, 1)]
    robots = (*interval.before.robots, *interval.after.robots)
    near = [robot for robot in robots if _gap([(*robot.torso.position[:2], z)], course) < REACH * scale]
    if len({(robot.side, robot.number) for robot in near}) < 2:
        return next(iter(near), None)
    if share is None:
        return min(near, key=lambda robot: _gap(_part_positions(robot), course))
    return min(near, key=lambda robot: _gap(_parts_between(robot, interval, share), [ball_at(share)]))


def _parts_between(robot: RobotSnapshot, interval: Interval, share: float) -> list[Sequence[float]]:
    """Return where the robot's parts were when `share` of the interval had passed."""
    before = _part_positions(interval.before.robot(robot.side, robot.number) or robot)
    after = _part_positions(interval.after.robot(robot.side, robot.number) or robot)
    return [
        [start + share * (end - start) for start, end in zip(was, now, strict=True)]
        for was, now in zip(before, after, strict=False)
    ]


def _part_positions(robot: RobotSnapshot) -> list[Triple]:
    return [part.position for part in robot.parts() or [robot.torso]]


def _gap(points: Sequence[Sequence[float]], course: Sequence[Sequence[float]]) -> float:
    """Return the least distance from any of `points` to any place on the ball's `course`."""
    return min(math.dist(point, place) for point in points for place in course)
