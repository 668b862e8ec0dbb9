"""Where the goalkeeper stands, and where a shot will pass it."""

from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH
from soccer.geometry import Point, Pose, clamp

DEPTH = 1.15  # from the goal's mouth towards the ball: further out narrows the angle, but leaves less time to dive

_POSTS = (Point(-HALF_LENGTH, GOAL_HALF_WIDTH), Point(-HALF_LENGTH, -GOAL_HALF_WIDTH))


def guarding_position(ball: Point) -> Point:
    """On the bisector of the angle that the posts make at the ball, so that both corners are equally hard to hit."""
    ball = Point(max(ball.x, 0.3 - HALF_LENGTH), ball.y)
    to_left, to_right = (ball.distance_to(post) for post in _POSTS)
    mouth = Point(-HALF_LENGTH, GOAL_HALF_WIDTH * (to_right - to_left) / (to_right + to_left))
    squareness = (ball.x + HALF_LENGTH) / mouth.distance_to(ball)
    place = mouth.moved(mouth.bearing_to(ball), min(DEPTH * (0.3 + 0.7 * squareness), mouth.distance_to(ball) / 2))
    return Point(max(place.x, 0.3 - HALF_LENGTH), clamp(place.y, -GOAL_HALF_WIDTH, GOAL_HALF_WIDTH))


def passing_point(keeper: Pose, ball: Point, resting_place: Point) -> Point | None:
    """Where the ball will cross the line along which the goalkeeper dives; None if it is past, or stops short."""
    start, end = keeper.to_local(ball), keeper.to_local(resting_place)
    if start.x <= 0 or end.x >= 0:
        return None
    return keeper.to_field(Point(0.0, start.y + start.x / (start.x - end.x) * (end.y - start.y)))
