"""Turns target angles into the joint speeds that SimSpark takes.

A command acts one cycle late. So when a percept arrives, the last command is still "in flight", and must be allowed
for.
"""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import lean_kernel
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, robot_model

LIMIT_MARGIN = math.radians(0.7)  # at a limit the server discards commands, so targets keep clear of it


class JointControl:
    def __init__(self, robot_type: int) -> None:
        model = robot_model(robot_type)
        self._limits = model.limits
        self._max_speeds = model.max_speeds
        self._in_flight = np.zeros(JOINT_COUNT)  # rad/s; the speeds that were sent last

    def expected(self, angles: Floats) -> Floats:
        """Return the angles that the joints will have when the next command takes effect."""
        return angles + self._in_flight * CYCLE

    def speeds(self, angles: Floats, targets: Floats) -> Floats:
        """Return the speeds that reach `targets` in one cycle, or get as near as the motors allow."""
        speeds = np.empty(JOINT_COUNT)
        write_speeds(angles, targets, self._limits, self._max_speeds, self._in_flight, speeds)
        return speeds


@lean_kernel
def write_speeds(
    angles: Floats, targets: Floats, limits: Floats, max_speeds: Floats, in_flight: Floats, speeds: Floats
) -> None:
    """Write speed = (target - angle) / cycle - the speed in flight, and note it in `in_flight`.

    Targets and speeds are kept within the joints' limits. A joint that this robot type lacks gets NaN.
    """
    for joint in range(JOINT_COUNT):
        speeds[joint] = math.nan
        if joint < len(limits):
            target = min(max(targets[joint], limits[joint, 0] + LIMIT_MARGIN), limits[joint, 1] - LIMIT_MARGIN)
            speed = (target - angles[joint]) / CYCLE - in_flight[joint]
            speeds[joint] = in_flight[joint] = min(max(speed, -max_speeds[joint]), max_speeds[joint])
