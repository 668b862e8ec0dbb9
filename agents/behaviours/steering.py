"""The walk request that brings the robot to a pose."""

import math

from agents.motion.approach_parameters import ApproachFile
from agents.motion.requests import Gait, Walk
from soccer.geometry import Pose, clamp, wrap


def steer(goal: Pose, beyond: float, gait: Gait, step_seconds: float, tuning: ApproachFile) -> Walk:
    """Return the next step towards `goal`, which is seen from where the last step ends.

    The way goes on for `beyond` metres after `goal`, so the robot need not brake for it. Far from the end it faces
    where it walks, which is fastest. Nearer, it turns into the goal's heading.
    """
    distance = math.hypot(goal.x, goal.y) + beyond
    bearing = math.atan2(goal.y, goal.x)
    blend_length = max(tuning.face_travel_beyond - tuning.face_goal_within, 0.01)
    faces_travel = clamp((distance - tuning.face_goal_within) / blend_length, 0.0, 1.0)
    heading_error = wrap(goal.heading + faces_travel * wrap(bearing - goal.heading))
    turn = turn_rate(heading_error, step_seconds, tuning)

    stoppable_speed = math.sqrt(2 * tuning.braking * distance)
    if distance > tuning.sprint_beyond and abs(bearing) < math.radians(tuning.sprint_within_deg):
        return Walk(stoppable_speed, 0.0, turn, Gait.SPRINT)
    speed = min(tuning.speed, stoppable_speed, tuning.gain * distance / step_seconds)
    speed *= max(math.cos(faces_travel * heading_error), tuning.speed_while_turning)
    return Walk(speed * math.cos(bearing), speed * math.sin(bearing), turn, gait)


def turn_rate(error: float, step_seconds: float, tuning: ApproachFile) -> float:
    """Return the rad/s that remove a share of a heading's `error` in one step, and from which the robot can stop."""
    stoppable = math.sqrt(2 * math.radians(tuning.turn_braking_deg) * abs(error))
    return clamp(tuning.turn_gain * error / step_seconds, -stoppable, stoppable)
