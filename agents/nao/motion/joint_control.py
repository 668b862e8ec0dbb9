"""From target angles to joint speeds, allowing for the command that is still on its way."""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, robot_model

LIMIT_MARGIN = math.radians(0.7)  # at a limit the server discards commands, so targets keep clear of it


class JointControl:
    def __init__(self, robot_type: int) -> None:
        model = robot_model(robot_type)
        self._limits, self._max_speeds = model.limits, model.max_speeds
        self._in_flight = np.zeros(JOINT_COUNT)

    def expected(self, angles: Floats) -> Floats:
        """Where the joints will be when the next command takes effect."""
        return angles + self._in_flight * CYCLE

    def speeds(self, angles: Floats, targets: Floats) -> Floats:
        """The speeds that reach `targets` in one step, or get as near as the motors allow."""
        speeds = np.empty(JOINT_COUNT)
        write_speeds(angles, targets, self._limits, self._max_speeds, self._in_flight, speeds)
        return speeds


@inner
def joint_speeds(angles: Floats, targets: Floats, limits: Floats, max_speeds: Floats, in_flight: Floats) -> Floats:
    speeds = np.empty(JOINT_COUNT)
    write_speeds(angles, targets, limits, max_speeds, in_flight, speeds)
    return speeds


@lean_kernel
def write_speeds(
    angles: Floats, targets: Floats, limits: Floats, max_speeds: Floats, in_flight: Floats, speeds: Floats
) -> None:
    """A reply shows two percepts later, so speed = (target - angle - h * the last speed) / h. NaN for absent joints."""
    for joint in range(JOINT_COUNT):
        speeds[joint] = math.nan
        if joint < len(limits):
            target = min(max(targets[joint], limits[joint, 0] + LIMIT_MARGIN), limits[joint, 1] - LIMIT_MARGIN)
            speed = (target - angles[joint]) / CYCLE - in_flight[joint]
            speeds[joint] = in_flight[joint] = min(max(speed, -max_speeds[joint]), max_speeds[joint])
