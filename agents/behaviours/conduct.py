"""Walk the ball towards a target."""

import math

from agents.behaviours.line_up import ball_pose, line_up
from agents.behaviours.steering import turn_rate
from agents.beliefs import Ball
from agents.motion.requests import Gait, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose

BEHIND = 0.21  # where the robot lines up
FUNNEL = 0.25  # how much wider the corridor is for each metre behind the ball


def conduct(target: Point, via: Point | None, ball: Ball, robot: Pose, stance: Stance) -> Walk:
    """Inside a corridor behind the ball, walk through it with the nearer foot; outside, line up."""
    tuning, aimed = stance.tuning, ball_pose(ball, target, robot, stance)
    behind = aimed.step_to(stance.path)
    aside = math.copysign(tuning.conduct_aside, behind.y)
    in_corridor = abs(behind.y - aside) < tuning.conduct_corridor - FUNNEL * (behind.x + BEHIND) and behind.x < -0.05
    if (
        not in_corridor
        or abs(behind.heading) > math.radians(tuning.conduct_within_deg)
        or behind.x < -tuning.sprint_beyond
    ):
        return line_up(aimed, Pose(-BEHIND, aside, 0.0), via, robot, stance)
    lead = max(-behind.x - BEHIND, 0.0) + tuning.conduct_speed * stance.seconds / tuning.conduct_gain
    way = behind.to_local(Point(behind.x + lead, aside))
    speed = tuning.conduct_speed / way.length
    return Walk(speed * way.x, speed * way.y, turn_rate(-behind.heading, stance.seconds, tuning), Gait.CONDUCT)
