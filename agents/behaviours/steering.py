"""The walk request that brings the robot to a pose."""

import math

from agents.motion.approach_parameters import ApproachFile
from agents.motion.requests import Gait, Walk
from soccer.geometry import Pose, clamp, wrap


def steer(goal: Pose, beyond: float, gait: Gait, step_seconds: float, tuning: ApproachFile) -> Walk:
    """`goal` is measured from where this step ends, and the way goes on for `beyond` metres after it.

    Far away the robot faces where it walks, which is fastest; nearer it turns into the goal's heading.
    """
    distance, bearing = math.hypot(goal.x, goal.y) + beyond, math.atan2(goal.y, goal.x)
    blend = max(tuning.face_travel_beyond - tuning.face_goal_within, 0.01)
    far = clamp((distance - tuning.face_goal_within) / blend, 0.0, 1.0)
    error = wrap(goal.heading + far * wrap(bearing - goal.heading))
    speed = min(tuning.speed, math.sqrt(2 * tuning.braking * distance), tuning.gain * distance / step_seconds)
    speed *= max(math.cos(far * error), tuning.speed_while_turning)
    if distance > tuning.sprint_beyond and abs(bearing) < math.radians(tuning.sprint_within_deg):
        return Walk(math.sqrt(2 * tuning.braking * distance), 0.0, turn_rate(error, step_seconds, tuning), Gait.SPRINT)
    return Walk(speed * math.cos(bearing), speed * math.sin(bearing), turn_rate(error, step_seconds, tuning), gait)


def turn_rate(error: float, step_seconds: float, tuning: ApproachFile) -> float:
    stoppable = math.sqrt(2 * math.radians(tuning.turn_braking_deg) * abs(error))
    return clamp(tuning.turn_gain * error / step_seconds, -stoppable, stoppable)
