"""Walk to a place and stand there."""

from typing import NamedTuple

from agents.behaviours.steering import steer
from agents.intents import GoTo
from agents.motion.requests import Gait, Halt, Walk
from agents.motion.status import Stance
from soccer.geometry import Point, Pose, wrap


class _Tolerance(NamedTuple):
    distance: float  # m
    heading: float  # rad


_TO_STOP = _Tolerance(distance=0.08, heading=0.12)
_TO_STAY = _Tolerance(distance=0.2, heading=0.3)  # wider, so that a robot does not start and stop by turns


def go_to(intent: GoTo, via: Point | None, robot: Pose, stance: Stance, halting: bool) -> Walk | Halt:
    """Return the next step. Navigation wants the robot to go by `via`. It is `halting` if it has stopped already."""
    target = stance.from_path(intent.target, robot)
    heading = wrap(intent.heading - robot.heading - stance.path.heading)
    tolerance = _TO_STAY if halting else _TO_STOP
    if target.length < tolerance.distance and abs(heading) < tolerance.heading:
        return Halt()
    next_point = target if via is None else stance.from_path(via, robot)
    return steer(Pose(*next_point, heading), next_point.distance_to(target), Gait.TURN, stance.seconds, stance.tuning)
