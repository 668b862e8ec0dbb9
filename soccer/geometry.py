"""Points and poses on the ground, in metres and radians. x is forward, y is left, and angles run counter-clockwise."""

import math
from typing import NamedTuple

from basics.tuples import make


def wrap(angle: float) -> float:
    """Return the angle in [-pi, pi) that points the same way."""
    return (angle + math.pi) % math.tau - math.pi


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


class Point(NamedTuple):
    """A position, or a velocity or other vector, on the ground."""

    x: float
    y: float

    def distance_to(self, other: "Point") -> float:
        return math.hypot(other.x - self.x, other.y - self.y)

    def bearing_to(self, other: "Point") -> float:
        """Return the direction from this point to `other`, counted from the x axis."""
        return math.atan2(other.y - self.y, other.x - self.x)

    def moved(self, direction: float, distance: float) -> "Point":
        """Return the point that lies `distance` metres from this one in `direction`."""
        return make(Point, (self.x + distance * math.cos(direction), self.y + distance * math.sin(direction)))

    @property
    def length(self) -> float:
        return math.hypot(self.x, self.y)


class Pose(NamedTuple):
    """A position with a heading. It can also be a step from one pose to the next, in the first one's frame."""

    x: float
    y: float
    heading: float

    @property
    def position(self) -> Point:
        return make(Point, self[:2])

    def to_local(self, point: Point) -> Point:
        """Convert a point on the field to this pose's own frame, with x straight ahead."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        x, y = point.x - self.x, point.y - self.y
        return make(Point, (cos * x + sin * y, cos * y - sin * x))

    def to_field(self, point: Point) -> Point:
        """Convert a point in this pose's own frame to the field. This is the inverse of `to_local`."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return make(Point, (self.x + cos * point.x - sin * point.y, self.y + sin * point.x + cos * point.y))

    def then(self, step: "Pose") -> "Pose":
        """Return the pose that is reached by taking `step`, which is given in this pose's own frame."""
        return Pose(*self.to_field(step.position), wrap(self.heading + step.heading))

    def step_to(self, other: "Pose") -> "Pose":
        """Return the step, in this pose's own frame, that leads to `other`. This is the inverse of `then`."""
        return Pose(*self.to_local(other.position), wrap(other.heading - self.heading))
