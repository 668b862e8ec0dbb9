"""The parts of the field that the rules speak of, in the world frame."""

import math
from typing import NamedTuple

from soccer.field import HALF_LENGTH, PENALTY_AREA_DEPTH, PENALTY_AREA_HALF_WIDTH
from soccer.geometry import Point, clamp
from soccer.play_modes import Side

AREA_FRONT = HALF_LENGTH - PENALTY_AREA_DEPTH  # m from the halfway line to a penalty area


class Rectangle(NamedTuple):
    x_low: float
    x_high: float
    y_low: float
    y_high: float

    def contains(self, point: Point) -> bool:
        return self.x_low <= point.x <= self.x_high and self.y_low <= point.y <= self.y_high

    def overlaps(self, other: "Rectangle") -> bool:
        return (
            self.x_low <= other.x_high
            and other.x_low <= self.x_high
            and self.y_low <= other.y_high
            and other.y_low <= self.y_high
        )

    def distance_to(self, point: Point) -> float:
        return point.distance_to(
            Point(clamp(point.x, self.x_low, self.x_high), clamp(point.y, self.y_low, self.y_high))
        )

    def reach_from_centre(self) -> float:
        """Return how far its farthest corner is from the centre spot."""
        return math.hypot(max(-self.x_low, self.x_high), max(-self.y_low, self.y_high))

    def widened(self, margin: float) -> "Rectangle":
        return Rectangle(self.x_low - margin, self.x_high + margin, self.y_low - margin, self.y_high + margin)


_LEFT_AREA = Rectangle(-HALF_LENGTH, -AREA_FRONT, -PENALTY_AREA_HALF_WIDTH, PENALTY_AREA_HALF_WIDTH)
_RIGHT_AREA = Rectangle(AREA_FRONT, HALF_LENGTH, -PENALTY_AREA_HALF_WIDTH, PENALTY_AREA_HALF_WIDTH)


def penalty_area(defenders: Side) -> Rectangle:
    return _LEFT_AREA if defenders is Side.LEFT else _RIGHT_AREA


def in_or_behind_area(defenders: Side, point: Point) -> bool:
    return -defenders.sign * point.x >= AREA_FRONT and abs(point.y) <= PENALTY_AREA_HALF_WIDTH


def defenders_at(point: Point) -> Side:
    """Return the team in whose half `point` lies."""
    return Side.LEFT if point.x < 0 else Side.RIGHT


def outside_penalty_areas(spot: Point) -> Point:
    """Return `spot`, or if that lies in a penalty area, the nearer of the area's front corners."""
    if penalty_area(defenders_at(spot)).contains(spot):
        return Point(math.copysign(AREA_FRONT, spot.x), (-1 if spot.y < 0 else 1) * PENALTY_AREA_HALF_WIDTH)
    return spot
