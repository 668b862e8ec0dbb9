"""The periodic step that every learned skill corrects, and what a network sees of it.

A network always sees the left leg swing. While the right one does, its inputs and outputs are mirrored, so one
step's lesson serves both legs and the gait is symmetric.
"""

import math

import numpy as np

from agents.neural.signature import Signature
from agents.t1.motion.posture import STANCE
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.t1 import (
    ANKLE_PITCH,
    ANKLE_ROLL,
    HIP_PITCH,
    HIP_ROLL,
    HIP_YAW,
    KNEE,
    LEFT_LEG,
    LEG_JOINTS,
    MIRROR_SIGN,
    TWIN,
)

STRIDE = np.dtype(
    [
        ("phase", float),  # of this step, from 0 to 1
        ("side", float),  # 1 while the left leg swings, -1 for the right
        ("order", float, 3),  # the velocity that is asked for: m/s forward, m/s sideways, rad/s of turn
        ("pace", float, 3),  # the velocity that the step is shaped for; it follows the order at a limited rate
        ("corrections", float, 2 * LEG_JOINTS),  # the network's last ones, left leg first
    ],
    align=True,
)
INPUTS = 54
OUTPUTS = 13  # a correction for each of the legs' 12 joints, and one for the tempo
WALK = Signature("walk", INPUTS, OUTPUTS, platform="mujoco")

# The largest orders.
FORWARD = 3.2  # m/s
BACKWARD = 1.5  # m/s
SIDEWAYS = 1.2  # m/s
TURN = 4.0  # rad/s

STEP_SECONDS = 0.24
_TEMPO_RANGE = 0.4  # the share by which a network can hurry or delay the step
_ACCELERATION = (3.0, 3.0, 14.0)  # of the pace: m/s^2 forward and sideways, and rad/s^2
_LIFT = 0.3  # rad at the hip, and twice that at the knee
_SWEEP = (0.17, 0.17, 0.12)  # rad of hip pitch, roll and yaw for each unit of pace
_LARGEST_CORRECTION = (1.0, 0.4, 0.5, 1.0, 0.6, 0.3)  # rad, for each joint of a leg
_USUAL_HEIGHT = 0.52  # m; of a walking robot's pelvis


@inner
def begin_stride(stride: Record, side: float) -> None:
    """Start a step from rest, in which the leg on that `side` swings."""
    stride.phase = 0.0
    stride.side = side
    stride.order[:] = 0.0
    stride.pace[:] = 0.0
    stride.corrections[:] = 0.0


@inner
def give_order(stride: Record, forward: float, sideways: float, turn: float) -> None:
    """Set the order. One beyond the ellipsoid of the largest orders is shortened, and keeps its direction."""
    along = forward / (FORWARD if forward > 0 else BACKWARD)
    excess = max(math.sqrt(along**2 + (sideways / SIDEWAYS) ** 2 + (turn / TURN) ** 2), 1.0)
    stride.order[0], stride.order[1], stride.order[2] = forward / excess, sideways / excess, turn / excess


@inner
def observe_stride(stride: Record, body: Record, inputs: Floats) -> None:
    """Write the first `INPUTS` inputs, each scaled to a size near 1."""
    side = stride.side  # a factor of `side` mirrors an input

    # The phase of the step.
    angle = math.pi * stride.phase
    inputs[0] = math.cos(angle)
    inputs[1] = 2 * math.sin(angle) - 1
    inputs[2] = math.sin(2 * angle)

    # The pace, and how far the order is ahead of it.
    for axis, scale in enumerate((0.7, 1.5 * side, 0.5 * side)):
        inputs[3 + axis] = scale * stride.pace[axis]
        inputs[6 + axis] = scale * (stride.order[axis] - stride.pace[axis])

    # The body's velocity beyond the pace, its rates of turn, its tilt and its height.
    inputs[9] = 2 * (body.velocity[0] - stride.pace[0])
    inputs[10] = 2 * side * (body.velocity[1] - stride.pace[1])
    inputs[11] = 2 * body.velocity[2]
    inputs[12] = 0.7 * side * body.gyro[0]
    inputs[13] = 0.7 * body.gyro[1]
    inputs[14] = 0.4 * side * body.gyro[2]
    inputs[15] = 6 * body.rotation[2, 0]
    inputs[16] = 6 * side * body.rotation[2, 1]
    inputs[17] = 15 * (body.pelvis[2] - _USUAL_HEIGHT)

    # The legs' angles, their speeds, and the network's last corrections.
    for place in range(2 * LEG_JOINTS):
        joint, sign = _joint_at(place, side)
        inputs[18 + place] = 3 * sign * (body.angles[joint] - STANCE[joint])
        inputs[30 + place] = 0.2 * sign * body.speeds[joint]
        inputs[42 + place] = 2 * sign * stride.corrections[joint - LEFT_LEG]


@inner
def advance_stride(stride: Record, outputs: Floats, targets: Floats) -> None:
    """Write the legs' targets for this cycle, and move on to the next."""
    for axis in range(3):
        most = _ACCELERATION[axis] * CYCLE
        stride.pace[axis] += min(max(stride.order[axis] - stride.pace[axis], -most), most)
    for place in range(2 * LEG_JOINTS):
        joint, sign = _joint_at(place, stride.side)
        correction = sign * min(max(outputs[place], -1.0), 1.0)
        stride.corrections[joint - LEFT_LEG] = correction
        targets[joint] = STANCE[joint] + _LARGEST_CORRECTION[place % LEG_JOINTS] * correction
    _add_step(stride, 1.0, targets[LEFT_LEG:])
    _add_step(stride, -1.0, targets[LEFT_LEG + LEG_JOINTS :])
    stride.phase += CYCLE / STEP_SECONDS * (1 + _TEMPO_RANGE * min(max(outputs[OUTPUTS - 1], -1.0), 1.0))
    if stride.phase >= 1:
        stride.phase -= 1
        stride.side = -stride.side


@inner
def _joint_at(place: int, side: float) -> tuple[int, float]:
    """Return the joint that a network means by this place among the legs' joints, and the sign that it has there."""
    joint = LEFT_LEG + place
    return (joint, 1.0) if side > 0 else (TWIN[joint], MIRROR_SIGN[joint])


@inner
def _add_step(stride: Record, side: float, leg: Floats) -> None:
    """Add the periodic step to the targets of the `leg` on that `side`.

    The swinging leg lifts and sweeps the way of the pace, and the other sweeps back. The soles stay level.
    """
    swinging = stride.side == side
    angle = math.pi * stride.phase
    lift = _LIFT * math.sin(angle) if swinging else 0.0
    sweep = -math.cos(angle) if swinging else math.cos(angle)
    pitch = -_SWEEP[0] * stride.pace[0] * sweep
    roll = _SWEEP[1] * (stride.pace[1] * sweep + 0.5 * side * abs(stride.pace[1]))  # apart, lest the feet cross
    leg[HIP_PITCH] += pitch - lift
    leg[HIP_ROLL] += roll
    leg[HIP_YAW] += _SWEEP[2] * stride.pace[2] * sweep
    leg[KNEE] += 2 * lift
    leg[ANKLE_PITCH] -= pitch + lift
    leg[ANKLE_ROLL] -= roll
