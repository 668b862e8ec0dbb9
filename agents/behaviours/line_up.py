"""Get behind the ball without touching it."""

import math

from agents.behaviours.steering import steer
from agents.beliefs import Ball
from agents.meeting import meeting_point
from agents.motion.requests import Gait, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose, clamp, wrap

CIRCLING = 0.7  # within this distance the robot ignores navigation and takes the circle gait


def ball_pose(ball: Ball, target: Point, robot: Pose, stance: Stance) -> Pose:
    """The meeting point, and the way from there to `target`."""
    meeting = meeting_point(ball, robot)
    return Pose(*meeting, meeting.bearing_to(robot.to_local(target)))


def line_up(ball: Pose, ready: Pose, via: Point | None, robot: Pose, stance: Stance) -> Walk:
    """The step towards `ready`, the robot's pose from the ball's. It goes round a ball that is in the way."""
    tuning, ball = stance.tuning, stance.path.step_to(ball)
    goal, distance = ball.then(ready), ball.position.length
    gait = Gait.CIRCLE if distance < CIRCLING else Gait.TURN
    if via is not None and distance > 2 * CIRCLING:
        point = stance.from_path(via, robot)
        return steer(Pose(*point, goal.heading), point.distance_to(goal.position), gait, stance.seconds, tuning)
    around = ball.position.bearing_to(Point(0.0, 0.0))
    to_go = wrap(ball.position.bearing_to(goal.position) - around)
    tangent = math.acos(min(tuning.circle_radius / max(distance, 1e-6), 1.0))
    if abs(to_go) < math.radians(tuning.line_up_within_deg) + tangent / 2:
        return steer(goal, 0.0, gait, stance.seconds, tuning)
    lead = max(tangent, math.radians(tuning.circle_lead_deg))
    angle = around + clamp(to_go, -lead, lead)
    waypoint = Pose(*ball.position.moved(angle, tuning.circle_radius), wrap(angle + math.pi))
    return steer(waypoint, max(abs(to_go) - lead, 0.0) * tuning.circle_radius, gait, stance.seconds, tuning)
