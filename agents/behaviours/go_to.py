"""Walk to a place and stand there."""

from agents.behaviours.steering import steer
from agents.behaviours.stride import Stride
from agents.intents import GoTo
from agents.motion.requests import Gait, Halt, Walk
from soccer.geometry import Pose, wrap

# Distance and heading error within which the robot stops, and beyond which it sets off again.
ARRIVED = (0.08, 0.12)
LEFT_BEHIND = (0.2, 0.3)


def go_to(intent: GoTo, stride: Stride, halting: bool) -> Walk | Halt:
    target = stride.from_path(intent.target)
    heading = wrap(intent.heading - stride.robot.heading - stride.path.heading)
    distance, angle = LEFT_BEHIND if halting else ARRIVED
    if target.length < distance and abs(heading) < angle:
        return Halt()
    next_point = target if intent.via is None else stride.from_path(intent.via)
    return steer(Pose(*next_point, heading), next_point.distance_to(target), Gait.TURN, stride.seconds, stride.tuning)
