"""Where the goalkeeper stands, and where a shot will pass it."""

from soccer.competition import Field
from soccer.geometry import Point, Pose, clamp

_OFF_THE_LINE = 0.3  # metres


def guarding_position(ball: Point, field: Field, depth: float) -> Point:
    """On the bisector of the angle that the posts make at the ball, so that both corners are equally hard to hit.

    It is `depth` from the goal's mouth for a ball straight ahead, and less for one at the side.
    """
    line, post = -field.half_length, field.goal_half_width
    ball = Point(max(ball.x, line + _OFF_THE_LINE), ball.y)
    to_left, to_right = ball.distance_to(Point(line, post)), ball.distance_to(Point(line, -post))
    mouth = Point(line, post * (to_right - to_left) / (to_right + to_left))
    squareness = (ball.x - line) / mouth.distance_to(ball)
    place = mouth.moved(mouth.bearing_to(ball), min(depth * (0.3 + 0.7 * squareness), mouth.distance_to(ball) / 2))
    return Point(max(place.x, line + _OFF_THE_LINE), clamp(place.y, -post, post))


def passing_point(keeper: Pose, ball: Point, resting_place: Point) -> Point | None:
    """Where the ball will cross the line along which the goalkeeper dives; None if it is past, or stops short."""
    start, end = keeper.to_local(ball), keeper.to_local(resting_place)
    if start.x <= 0 or end.x >= 0:
        return None
    return keeper.to_field(Point(0.0, start.y + start.x / (start.x - end.x) * (end.y - start.y)))
