"""Walk to a place and stand there."""

from agents.behaviours.steering import steer
from agents.intents import GoTo
from agents.motion.requests import Gait, Halt, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose, wrap

# Distance and heading error within which the robot stops, and beyond which it sets off again.
ARRIVED = (0.08, 0.12)
LEFT_BEHIND = (0.2, 0.3)


def go_to(intent: GoTo, via: Point | None, robot: Pose, stance: Stance, halting: bool) -> Walk | Halt:
    target = stance.from_path(intent.target, robot)
    heading = wrap(intent.heading - robot.heading - stance.path.heading)
    distance, angle = LEFT_BEHIND if halting else ARRIVED
    if target.length < distance and abs(heading) < angle:
        return Halt()
    next_point = target if via is None else stance.from_path(via, robot)
    return steer(Pose(*next_point, heading), next_point.distance_to(target), Gait.TURN, stance.seconds, stance.tuning)
