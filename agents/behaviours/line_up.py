"""Get behind the ball without touching it."""

import math

from agents.behaviours.steering import steer
from agents.beliefs import Ball
from agents.meeting import meeting_point
from agents.motion.requests import Gait, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose, clamp, wrap

_CIRCLING_DISTANCE = 0.7  # m from the ball, within which the robot takes the gait for circling
_NAVIGATED_DISTANCE = 1.4  # m from the ball, within which it ignores navigation


def ball_pose(ball: Ball, target: Point, robot: Pose) -> Pose:
    """Return where the robot will meet the ball, in its ground frame, heading from there to `target` on the field."""
    meeting = meeting_point(ball, robot)
    return Pose(*meeting, meeting.bearing_to(robot.to_local(target)))


def line_up(ball: Pose, ready: Pose, via: Point | None, robot: Pose, stance: Stance) -> Walk:
    """Return the next step towards `ready`, which is a pose in the frame of the `ball` that `ball_pose` gives.

    Where the ball is in the way, the robot walks round it on a circle, facing it.
    """
    tuning = stance.tuning
    ball = stance.path.step_to(ball)  # from here on, all is seen from where the last step leaves the robot
    goal = ball.then(ready)
    distance = ball.position.length
    gait = Gait.CIRCLE if distance < _CIRCLING_DISTANCE else Gait.TURN
    if via is not None and distance > _NAVIGATED_DISTANCE:
        point = stance.from_path(via, robot)
        return steer(Pose(*point, goal.heading), point.distance_to(goal.position), gait, stance.seconds, tuning)

    # These angles are measured at the ball.
    own_angle = ball.position.bearing_to(Point(0.0, 0.0))
    angle_to_go = wrap(ball.position.bearing_to(goal.position) - own_angle)
    to_tangent = math.acos(min(tuning.circle_radius / max(distance, 1e-6), 1.0))
    if abs(angle_to_go) < math.radians(tuning.line_up_within_deg) + to_tangent / 2:
        return steer(goal, 0.0, gait, stance.seconds, tuning)
    look_ahead = max(to_tangent, math.radians(tuning.circle_lead_deg))
    next_angle = own_angle + clamp(angle_to_go, -look_ahead, look_ahead)
    waypoint = Pose(*ball.position.moved(next_angle, tuning.circle_radius), wrap(next_angle + math.pi))
    rest_of_arc = max(abs(angle_to_go) - look_ahead, 0.0) * tuning.circle_radius
    return steer(waypoint, rest_of_arc, gait, stance.seconds, tuning)
