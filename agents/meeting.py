"""Where a robot will meet a rolling ball. Navigation and the behaviours must head for the same place."""

import math

from agents.beliefs import Ball
from soccer.geometry import Point, Pose

_CHASE_SPEED = 1.0


def meeting_point(ball: Ball, robot: Pose) -> Point:
    """In the robot's ground frame."""
    now, here, rest = ball.relative, robot.to_local(ball.position), robot.to_local(ball.resting_place)
    share = 1 - math.exp(-0.5 - now.length / _CHASE_SPEED)  # a rolling ball loses about 1/e of its way each second
    return Point(now.x + share * (rest.x - here.x), now.y + share * (rest.y - here.y))
