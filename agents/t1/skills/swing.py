"""The swing that turns a step into a kick, and the first of what a network sees of the ball."""

import math

import numpy as np

from agents.t1.skills import stride as strides
from agents.t1.skills.steering import ramp
from agents.t1.skills.stride import STEP_SECONDS, advance_stride, observe_stride
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.t1 import ANKLE_PITCH, HIP_PITCH, HIP_ROLL, HIP_YAW, KNEE, LEFT_LEG, RIGHT_LEG

AIM = np.dtype(
    [
        # The request, in the ground frame:
        ("ball", float, 2),
        ("velocity", float, 2),
        ("direction", float),
        ("distance", float),
        # The skill's own state:
        ("steps_since_swing", int),  # 0 during the swing
    ],
    align=True,
)
INPUTS = strides.INPUTS + 14
SHORTEST = 2.0  # m. No shorter kick can be asked for.
LONGEST = 28.0  # m. To ask for this is to ask for as far as the robot can.
REACH = 2.0  # m. The strike's network takes over from the walk within this distance of the ball.
RECOVERY_STEPS = 3  # It keeps the body for so many steps, the swing included.
RECOVERY_ORDER = (1.0, 0.0, 0.0)  # In those the robot just runs on, until it has its balance back.

_DELAY = 0.2  # The strongest swing slows its step by this share.
_HIP_ASIDE = 0.106  # m from the middle of the pelvis
_LEG = 0.48  # m from the hip to the foot


@inner
def observe_swing(stride: Record, aim: Record, body: Record, inputs: Floats) -> None:
    """The walk's inputs, then the ball's. Those fade with its distance, so that only a near ball changes the gait."""
    observe_stride(stride, body, inputs)
    side, x, y, power = stride.side, aim.ball[0], aim.ball[1], power_of(aim)
    near = min(max(REACH - math.hypot(x, y), 0.0), 1.0) * (aim.steps_since_swing not in range(1, RECOVERY_STEPS))
    close, swing = math.exp(-(((x - 0.5) / 0.5) ** 2) - (y / 0.4) ** 2) * near, 1.0 * (aim.steps_since_swing == 0)
    rest = inputs[strides.INPUTS :]
    rest[0], rest[1], rest[2] = near * 2 * (x - 0.6), near * 2 * side * y, near * side * aim.direction
    rest[3], rest[4], rest[5] = close * 8 * (x - 0.5), close * 12 * side * y, close * 5 * side * math.sin(aim.direction)
    rest[6], rest[7] = near * math.tanh(aim.velocity[0]), near * side * math.tanh(aim.velocity[1])
    rest[8], rest[9], rest[10] = close, close * (3 * power - 1.5), 2 * swing
    rest[11], rest[12] = swing * (3 * power - 1.5), 2 * power * (aim.steps_since_swing == 1)
    rest[13] = 1.0 * (0 < aim.steps_since_swing < RECOVERY_STEPS)


@inner
def advance_swing(stride: Record, aim: Record, outputs: Floats, targets: Floats) -> bool:
    """As `advance_stride`, with the swing added if this step is one. Returns whether the step has ended."""
    side, phase = stride.side, stride.phase
    if aim.steps_since_swing == 0:
        stride.phase -= _DELAY * power_of(aim) * CYCLE / STEP_SECONDS
    advance_stride(stride, outputs, targets)
    if aim.steps_since_swing == 0:
        _add_swing(aim, side, phase, targets[LEFT_LEG if side > 0 else RIGHT_LEG :])
    return bool(stride.side != side)


@inner
def count_step(aim: Record, is_in_reach: bool) -> None:
    """Whether a step is a swing is settled when it begins."""
    is_swing = is_in_reach and aim.steps_since_swing >= RECOVERY_STEPS
    aim.steps_since_swing = 0 if is_swing else aim.steps_since_swing + 1


@inner
def _add_swing(aim: Record, side: float, phase: float, leg: Floats) -> None:
    """The knee cocks, the thigh comes forward and the knee snaps straight, with the foot turned the way of the kick."""
    fade = ramp(phase, 0.95, 0.75)
    haste = 0.4 * (0.45 - aim.ball[0] - 0.25 * phase)  # the knee snaps sooner for a nearer ball
    strength = fade * (1.35 * power_of(aim) - 0.25)  # a plain step already sends the ball some metres
    leg[HIP_PITCH] += strength * (0.1 - 1.0 * ramp(phase, 0.25, 0.4))
    leg[KNEE] += strength * (0.6 - 1.5 * ramp(phase + haste, 0.42, 0.52))
    leg[ANKLE_PITCH] += strength * 0.3
    leg[HIP_ROLL] += fade * min(max(aim.ball[1] - side * _HIP_ASIDE, -0.15), 0.15) / _LEG
    leg[HIP_YAW] += fade * min(max(aim.direction, -0.5), 0.5)


@inner
def power_of(aim: Record) -> float:
    """From 0 for the shortest kick to 1 for the longest."""
    return math.sqrt(min(max((aim.distance - SHORTEST) / (LONGEST - SHORTEST), 0.0), 1.0))
