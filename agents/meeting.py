"""Estimates where a robot will meet a rolling ball, so that navigation and the behaviours head for the same place."""

import math

from agents.beliefs import Ball
from soccer.geometry import Point, Pose

_CHASE_SPEED = 1.0  # m/s at which the robot is taken to go
_LEAD_SECONDS = 0.5  # added to its time, so that it aims ahead even of a ball at its feet


def meeting_point(ball: Ball, robot: Pose) -> Point:
    """Return where the ball will be when a robot at this pose gets to it, in metres from the robot with x ahead."""
    now = ball.relative
    position = robot.to_local(ball.position)
    rest = robot.to_local(ball.resting_place)
    seconds = _LEAD_SECONDS + now.length / _CHASE_SPEED
    share = 1 - math.exp(-seconds)  # the rest of a rolling ball's way shrinks to about 1/e in each second
    return Point(now.x + share * (rest.x - position.x), now.y + share * (rest.y - position.y))
