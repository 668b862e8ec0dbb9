"""Places on the field, in the team's frame."""

from soccer.field import HALF_LENGTH, HALF_WIDTH, PENALTY_AREA_DEPTH, PENALTY_AREA_HALF_WIDTH
from soccer.geometry import Point, clamp

CENTRE = Point(0.0, 0.0)
OUR_GOAL = Point(-HALF_LENGTH, 0.0)
THEIR_GOAL = Point(HALF_LENGTH, 0.0)
AREA_FRONT = HALF_LENGTH - PENALTY_AREA_DEPTH  # |x| of a penalty area's front line


def on_field(point: Point, margin: float = 0.0) -> Point:
    """The nearest point that is at least `margin` inside the lines."""
    length, width = HALF_LENGTH - margin, HALF_WIDTH - margin
    x, y = point
    if -length <= x <= length and -width <= y <= width:
        return point
    return Point(clamp(x, -length, length), clamp(y, -width, width))


def in_our_area(point: Point, margin: float = 0.0) -> bool:
    """Whether `point` is in our penalty area, grown by `margin`."""
    return point.x < margin - AREA_FRONT and abs(point.y) < PENALTY_AREA_HALF_WIDTH + margin


def goal_side_of(point: Point, distance: float) -> Point:
    """The place `distance` from `point` on its line to the centre of our goal."""
    return point.moved(point.bearing_to(OUR_GOAL), distance)
