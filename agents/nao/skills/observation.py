"""What the run's network sees, in training and in play. Every input is scaled to about -1 to 1."""

import math

from agents.nao.skills.stride import DECISION_CYCLES, JOINTS, OUTPUTS, PHASES, SIGNS
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO
from soccer.vectors import store

TOP_SPEED = 4.0  # the most that the network is ever asked for
INPUTS = 2 * OUTPUTS + PHASES + 4 + 9 + 2 * 6

_WEIGHT = 45.0  # N


@inner
def observe(
    stride: Record,
    primitive: Record,
    meter: Record,
    order: tuple[float, float],
    joints: Floats,
    gyro: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
    inputs: Floats,
) -> None:
    """Fill `inputs`. `order` is the bearing and the speed that are wanted."""
    side, at = 1.0 - 2.0 * stride.mirrored, 2 * OUTPUTS
    _observe_joints(stride, primitive, joints, inputs)
    for phase in range(PHASES):
        inputs[at + phase] = 2.0 * (phase == stride.cycle // DECISION_CYCLES) - 0.5
    at += PHASES
    bearing, speed = side * order[0], order[1] / TOP_SPEED
    store(inputs, (2.0 * speed * math.cos(bearing), 2.0 * speed * math.sin(bearing), bearing), at)
    inputs[at + 3] = 2.0 * speed - 1.0
    up, velocity = rotations[TORSO, 2], meter.velocity
    store(inputs, (0.7 * side * gyro[0], 0.7 * gyro[1], 0.5 * side * gyro[2]), at + 4)
    store(inputs, (6.0 * up[0], 10.0 * side * up[1], 20.0 * (positions[TORSO, 2] - 0.38)), at + 7)
    store(inputs, (velocity[0] - 1.0, 2.0 * side * velocity[1], 3.0 * velocity[2]), at + 10)
    for place in range(2):
        right = place ^ stride.mirrored
        foot = RIGHT_FOOT if right else LEFT_FOOT
        _observe_foot(positions[foot], rotations[foot], loads[right], side, inputs[at + 13 + 6 * place :])


@inner
def _observe_joints(stride: Record, primitive: Record, joints: Floats, inputs: Floats) -> None:
    """Each driven joint's angle, and how far the command that is still on its way will move it."""
    for index in range(OUTPUTS):
        joint, sign = JOINTS[stride.mirrored, index], SIGNS[stride.mirrored, index]
        inputs[index] = 3.0 * sign * (joints[joint] - primitive.standing[joint])
        inputs[OUTPUTS + index] = 8.0 * sign * (stride.pose[joint] - joints[joint])


@inner
def _observe_foot(position: Floats, rotation: Floats, load: float, side: float, inputs: Floats) -> None:
    store(inputs, (10.0 * position[0], 12.0 * side * position[1], 25.0 * position[2] - 0.5))
    store(inputs, (3.0 * rotation[2, 0], 6.0 * side * rotation[2, 1], min(load / _WEIGHT, 2.0)), 3)
