"""Where the goalkeeper stands, and where a shot will pass it."""

import math

from soccer.competition import Field
from soccer.geometry import Point, Pose, clamp

_OFF_THE_LINE = 0.3  # m in front of the goal line
_SIDE_DEPTH_SHARE = 0.3  # of its usual depth, at which it stands for a ball on the goal line
_POST_ROOM = 0.6  # m from a post, for a goalkeeper who stands inside its goal
_NET_ROOM = 0.35  # m from the back of the net


def guarding_position(ball: Point, field: Field, depth: float) -> Point:
    """Return a place on the bisector of the angle that the posts make at the ball, which guards both corners alike.

    It is `depth` metres from the goal's mouth for a ball straight ahead, and less for one at the side.
    """
    line, post = -field.half_length, field.goal_half_width
    ball = Point(max(ball.x, line + _OFF_THE_LINE), ball.y)
    to_left_post = ball.distance_to(Point(line, post))
    to_right_post = ball.distance_to(Point(line, -post))
    mouth = Point(line, post * (to_right_post - to_left_post) / (to_right_post + to_left_post))  # on the bisector
    to_ball = mouth.distance_to(ball)
    squareness = (ball.x - line) / to_ball  # 1 for a ball straight ahead, and 0 for one on the goal line
    out = depth * (_SIDE_DEPTH_SHARE + (1 - _SIDE_DEPTH_SHARE) * squareness)
    place = mouth.moved(mouth.bearing_to(ball), min(out, to_ball / 2))
    return Point(max(place.x, line + _OFF_THE_LINE), clamp(place.y, -post, post))


def outside_circle(place: Point, ball: Point, radius: float, keeper: Point, field: Field) -> Point:
    """Return where the goalkeeper waits instead of `place`, while it must keep `radius` metres from the ball.

    It backs away from the ball, even a little into its goal. Where that is too short a way, it waits on the goal line,
    on the side of the circle that is nearer to the goal's centre. If both are as near, it stays on its own side.
    """
    if place.distance_to(ball) >= radius:
        return place
    line = -field.half_length
    backed = ball.moved(ball.bearing_to(place), radius)
    between_posts = abs(backed.y) < field.goal_half_width - _POST_ROOM
    if backed.x > (line - field.goal_depth + _NET_ROOM if between_posts else line):
        return backed
    half_chord = math.sqrt(max(radius**2 - (ball.x - line - _OFF_THE_LINE) ** 2, 0.0))
    side = math.copysign(1.0, -ball.y if abs(ball.y) > _POST_ROOM else keeper.y)
    return Point(line + _OFF_THE_LINE, ball.y + side * half_chord)


def passing_point(keeper: Pose, ball: Point, resting_place: Point) -> Point | None:
    """Return where the ball will cross the line along which the goalkeeper dives, or None if it never will."""
    start, end = keeper.to_local(ball), keeper.to_local(resting_place)
    if start.x <= 0 or end.x >= 0:
        return None
    share = start.x / (start.x - end.x)  # of the ball's way
    return keeper.to_field(Point(0.0, start.y + share * (end.y - start.y)))
