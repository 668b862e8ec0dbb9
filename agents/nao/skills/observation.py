"""What the run's network observes, in training and in play. Every input is scaled to about -1 to 1.

Shipped networks depend on every number here.
"""

import math
from typing import NamedTuple

from agents.nao.skills.stride import DECISION_CYCLES, JOINTS, OUTPUTS, PHASES, SIGNS, mirror_sign
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO
from soccer.vectors import store

TOP_SPEED = 4.0  # m/s. The network is never asked for more.

# Where each group of inputs begins.
_ANGLES = 0
_COMMANDS = _ANGLES + OUTPUTS
_PHASE = _COMMANDS + OUTPUTS
_ORDER = _PHASE + PHASES
_TORSO = _ORDER + 4
_SWING_FOOT = _TORSO + 9
_SUPPORT_FOOT = _SWING_FOOT + 6
INPUTS = _SUPPORT_FOOT + 6

_ROBOT_WEIGHT = 45.0  # N
_USUAL_HEIGHT = 0.38  # m, of the torso's centre


class BodySenses(NamedTuple):
    """The senses of one robot that the shipped networks read. `NaoSenses` describes them."""

    joints: Floats
    gyro: Floats
    velocity: Floats
    foot_loads: tuple[float, float]
    positions: Floats
    rotations: Floats


@inner
def observe(stride: Record, primitive: Record, body: BodySenses, order: tuple[float, float], inputs: Floats) -> None:
    """Fill the first `INPUTS` of `inputs`. `order` is the bearing and the speed that are wanted."""
    side = mirror_sign(stride)
    _observe_joints(stride, primitive, body.joints, inputs)
    for phase in range(PHASES):
        inputs[_PHASE + phase] = 2.0 * (phase == stride.cycle // DECISION_CYCLES) - 0.5
    _observe_order(side * order[0], order[1] / TOP_SPEED, inputs[_ORDER:])
    _observe_torso(body, side, inputs[_TORSO:])
    _observe_foot(body, stride.mirrored, side, inputs[_SWING_FOOT:])
    _observe_foot(body, 1 - stride.mirrored, side, inputs[_SUPPORT_FOOT:])


@inner
def _observe_joints(stride: Record, primitive: Record, joints: Floats, inputs: Floats) -> None:
    """Write each driven joint's angle, and how far the command that is still on its way will move it."""
    for index in range(OUTPUTS):
        joint = JOINTS[stride.mirrored, index]
        sign = SIGNS[stride.mirrored, index]
        inputs[_ANGLES + index] = 3.0 * sign * (joints[joint] - primitive.standing[joint])
        inputs[_COMMANDS + index] = 8.0 * sign * (stride.pose[joint] - joints[joint])


@inner
def _observe_order(bearing: float, share_of_top_speed: float, inputs: Floats) -> None:
    inputs[0] = 2.0 * share_of_top_speed * math.cos(bearing)
    inputs[1] = 2.0 * share_of_top_speed * math.sin(bearing)
    inputs[2] = bearing
    inputs[3] = 2.0 * share_of_top_speed - 1.0


@inner
def _observe_torso(body: BodySenses, side: float, inputs: Floats) -> None:
    """Write the torso's rates of turn, its tilt and height, and its velocity."""
    gyro = body.gyro
    up = body.rotations[TORSO, 2]
    height = body.positions[TORSO, 2]
    velocity = body.velocity
    store(inputs, (0.7 * side * gyro[0], 0.7 * gyro[1], 0.5 * side * gyro[2]))
    store(inputs, (6.0 * up[0], 10.0 * side * up[1], 20.0 * (height - _USUAL_HEIGHT)), 3)
    store(inputs, (velocity[0] - 1.0, 2.0 * side * velocity[1], 3.0 * velocity[2]), 6)


@inner
def _observe_foot(body: BodySenses, is_right: int, side: float, inputs: Floats) -> None:
    """Write the foot's place, its tilt and its load."""
    foot = RIGHT_FOOT if is_right else LEFT_FOOT
    place = body.positions[foot]
    up = body.rotations[foot, 2]
    load = min(body.foot_loads[is_right] / _ROBOT_WEIGHT, 2.0)
    store(inputs, (10.0 * place[0], 12.0 * side * place[1], 25.0 * place[2] - 0.5))
    store(inputs, (3.0 * up[0], 6.0 * side * up[1], load), 3)
