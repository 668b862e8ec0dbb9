"""Walk the ball towards a target."""

import math

from agents.behaviours.line_up import ball_pose, line_up
from agents.behaviours.steering import turn_rate
from agents.beliefs import Ball
from agents.motion.requests import Gait, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose

_LINE_UP_DISTANCE = 0.21  # m behind the ball
_CORRIDOR_WIDENING = 0.25  # m to each side, for each metre further behind the ball
_LEAST_DISTANCE = 0.05  # m behind the ball; a robot that is nearer has overrun it


def conduct(target: Point, via: Point | None, ball: Ball, robot: Pose, stance: Stance) -> Walk:
    """Walk through the ball with the nearer foot, from a corridor behind it. Outside that corridor, line up first.

    `via` is a point on the field by which navigation wants the robot to go.
    """
    tuning = stance.tuning
    aimed_ball = ball_pose(ball, target, robot)
    from_ball = aimed_ball.step_to(stance.path)  # the robot, with x pointing from the ball to the target
    lane = math.copysign(tuning.conduct_aside, from_ball.y)  # the y at which the nearer foot meets the ball
    half_width = tuning.conduct_corridor - _CORRIDOR_WIDENING * (from_ball.x + _LINE_UP_DISTANCE)
    in_corridor = abs(from_ball.y - lane) < half_width and -tuning.sprint_beyond <= from_ball.x < -_LEAST_DISTANCE
    faces_target = abs(from_ball.heading) <= math.radians(tuning.conduct_within_deg)
    if not (in_corridor and faces_target):
        return line_up(aimed_ball, Pose(-_LINE_UP_DISTANCE, lane, 0.0), via, robot, stance)

    to_line_up_spot = max(-from_ball.x - _LINE_UP_DISTANCE, 0.0)
    look_ahead = to_line_up_spot + tuning.conduct_speed * stance.seconds / tuning.conduct_gain
    way = from_ball.to_local(Point(from_ball.x + look_ahead, lane))
    scale = tuning.conduct_speed / way.length
    return Walk(scale * way.x, scale * way.y, turn_rate(-from_ball.heading, stance.seconds, tuning), Gait.CONDUCT)
