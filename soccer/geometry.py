"""Points and poses on the ground. Metres and radians; x forward, y left, angles counter-clockwise."""

import math
from typing import NamedTuple


def wrap(angle: float) -> float:
    """The same direction in [-pi, pi)."""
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
        return math.atan2(other.y - self.y, other.x - self.x)

    def moved(self, direction: float, distance: float) -> "Point":
        return Point(self.x + distance * math.cos(direction), self.y + distance * math.sin(direction))

    @property
    def length(self) -> float:
        return math.hypot(self.x, self.y)


class Pose(NamedTuple):
    """A position with a heading; also a step from one pose to the next, in the first one's frame."""

    x: float
    y: float
    heading: float

    @property
    def position(self) -> Point:
        return Point(self.x, self.y)

    def to_local(self, point: Point) -> Point:
        """`point` as seen from this pose."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        x, y = point.x - self.x, point.y - self.y
        return Point(cos * x + sin * y, cos * y - sin * x)

    def to_field(self, point: Point) -> Point:
        """The inverse of `to_local`."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return Point(self.x + cos * point.x - sin * point.y, self.y + sin * point.x + cos * point.y)

    def then(self, step: "Pose") -> "Pose":
        """This pose after `step`."""
        return Pose(*self.to_field(step.position), wrap(self.heading + step.heading))

    def step_to(self, other: "Pose") -> "Pose":
        """The inverse of `then`."""
        return Pose(*self.to_local(other.position), wrap(other.heading - self.heading))
