"""Where the goalkeeper stands, and which shots it has to stop."""

import math
from typing import NamedTuple

from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH
from soccer.geometry import Point, Pose, clamp
from strategy.pitch import OUR_GOAL

DEPTH = 1.0  # from the goal's mouth towards the ball: further out narrows the angle, but leaves less time to dive
MIN_SHOT_SPEED = 0.8
POST_MARGIN = 0.3  # for the error of the predicted path

_POSTS = (Point(-HALF_LENGTH, GOAL_HALF_WIDTH), Point(-HALF_LENGTH, -GOAL_HALF_WIDTH))


class Shot(NamedTuple):
    """How a ball on its way into our goal will pass the goalkeeper."""

    seconds: float
    left: float  # metres to the goalkeeper's left


def guarding_position(ball: Point) -> Point:
    """On the bisector of the angle that the posts make at the ball, so that both corners are equally hard to hit."""
    ball = Point(max(ball.x, 0.3 - HALF_LENGTH), ball.y)
    to_left, to_right = (ball.distance_to(post) for post in _POSTS)
    mouth = Point(-HALF_LENGTH, GOAL_HALF_WIDTH * (to_right - to_left) / (to_right + to_left))
    squareness = (ball.x + HALF_LENGTH) / mouth.distance_to(ball)
    place = mouth.moved(mouth.bearing_to(ball), min(DEPTH * (0.3 + 0.7 * squareness), mouth.distance_to(ball) / 2))
    return Point(max(place.x, 0.3 - HALF_LENGTH), clamp(place.y, -GOAL_HALF_WIDTH, GOAL_HALF_WIDTH))


def predict_shot(keeper: Pose, ball: Point, velocity: Point, resting_place: Point) -> Shot | None:
    """None unless the ball is rolling into the goal and has yet to pass the goalkeeper.

    The ball slows exponentially, so it covers a share s of its way to rest in t = -(way / speed) ln(1 - s).
    """
    if velocity.x > -MIN_SHOT_SPEED / 2 or velocity.length < MIN_SHOT_SPEED or resting_place.x > OUR_GOAL.x + 0.5:
        return None
    if abs(ball.y + velocity.y / velocity.x * (OUR_GOAL.x - ball.x)) > GOAL_HALF_WIDTH + POST_MARGIN:
        return None
    start, end = keeper.to_local(ball), keeper.to_local(resting_place)
    if start.x <= 0 or end.x >= 0:
        return None
    share = start.x / (start.x - end.x)
    seconds = -ball.distance_to(resting_place) / velocity.length * math.log(1 - share)
    return Shot(seconds, start.y + share * (end.y - start.y))
