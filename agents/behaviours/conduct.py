"""Walk the ball towards a target."""

import math

from agents.behaviours.line_up import ball_pose, line_up
from agents.behaviours.steering import turn_rate
from agents.behaviours.stride import Stride
from agents.beliefs import Ball
from agents.intents import Conduct
from agents.motion.requests import Gait, Walk
from soccer.geometry import Point, Pose

BEHIND = 0.21  # where the robot lines up
FUNNEL = 0.25  # how much wider the corridor is for each metre behind the ball


def conduct(intent: Conduct, ball: Ball, stride: Stride) -> Walk:
    """Inside a corridor behind the ball, walk through it with the nearer foot; outside, line up."""
    tuning, aimed = stride.tuning, ball_pose(ball, intent.target, stride)
    robot = aimed.step_to(stride.path)
    aside = math.copysign(tuning.conduct_aside, robot.y)
    in_corridor = abs(robot.y - aside) < tuning.conduct_corridor - FUNNEL * (robot.x + BEHIND) and robot.x < -0.05
    if (
        not in_corridor
        or abs(robot.heading) > math.radians(tuning.conduct_within_deg)
        or robot.x < -tuning.sprint_beyond
    ):
        return line_up(aimed, Pose(-BEHIND, aside, 0.0), intent.via, stride)
    lead = max(-robot.x - BEHIND, 0.0) + tuning.conduct_speed * stride.seconds / tuning.conduct_gain
    way = robot.to_local(Point(robot.x + lead, aside))
    speed = tuning.conduct_speed / way.length
    return Walk(speed * way.x, speed * way.y, turn_rate(-robot.heading, stride.seconds, tuning), Gait.CONDUCT)
