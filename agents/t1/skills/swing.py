"""The swing that turns a step into a kick, and the inputs about the ball that both versions of the strike share."""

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
        ("ball", float, 2),  # m
        ("velocity", float, 2),  # m/s; the ball's
        ("direction", float),  # rad; in which the ball should go
        ("distance", float),  # m; how far it should go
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

_SLOWING = 0.2  # The strongest swing slows its step by this share.
_HIP_ASIDE = 0.106  # m from the middle of the pelvis
_LEG_LENGTH = 0.48  # m from the hip to the foot


@inner
def observe_swing(stride: Record, aim: Record, body: Record, inputs: Floats) -> None:
    """Write the walk's inputs, and then 14 about the ball and the swing.

    The ball's fade with its distance, so that only a near ball changes the gait. They are 0 during the recovery.
    """
    observe_stride(stride, body, inputs)
    side = stride.side
    x, y = aim.ball[0], aim.ball[1]
    power = power_of(aim)
    swinging = 1.0 * (aim.steps_since_swing == 0)
    recovering = 0 < aim.steps_since_swing < RECOVERY_STEPS
    near = min(max(REACH - math.hypot(x, y), 0.0), 1.0) * (not recovering)  # 1 within a metre, and 0 beyond `REACH`
    close = math.exp(-(((x - 0.5) / 0.5) ** 2) - (y / 0.4) ** 2) * near  # 1 for a ball half a metre ahead
    rest = inputs[strides.INPUTS :]

    # The ball's place and the kick's direction: coarsely while it is near, and finely while it is close.
    rest[0] = near * 2 * (x - 0.6)
    rest[1] = near * 2 * side * y
    rest[2] = near * side * aim.direction
    rest[3] = close * 8 * (x - 0.5)
    rest[4] = close * 12 * side * y
    rest[5] = close * 5 * side * math.sin(aim.direction)

    # The ball's velocity.
    rest[6] = near * math.tanh(aim.velocity[0])
    rest[7] = near * side * math.tanh(aim.velocity[1])

    # The stage of the kick and its power: before the swing, in it, and after it.
    rest[8] = close
    rest[9] = close * (3 * power - 1.5)
    rest[10] = 2 * swinging
    rest[11] = swinging * (3 * power - 1.5)
    rest[12] = 2 * power * (aim.steps_since_swing == 1)
    rest[13] = 1.0 * recovering


@inner
def advance_swing(stride: Record, aim: Record, outputs: Floats, targets: Floats) -> bool:
    """Run `advance_stride`, and add the swing if this step is one. Return whether the step has ended."""
    side, phase = stride.side, stride.phase
    if aim.steps_since_swing == 0:
        stride.phase -= _SLOWING * power_of(aim) * CYCLE / STEP_SECONDS
    advance_stride(stride, outputs, targets)
    if aim.steps_since_swing == 0:
        _add_swing(aim, side, phase, targets[LEFT_LEG if side > 0 else RIGHT_LEG :])
    return bool(stride.side != side)


@inner
def count_step(aim: Record, is_in_reach: bool) -> None:
    """Count a step that begins. It becomes a swing if the ball is in reach, and the last recovery is over."""
    is_swing = is_in_reach and aim.steps_since_swing >= RECOVERY_STEPS
    aim.steps_since_swing = 0 if is_swing else aim.steps_since_swing + 1


@inner
def _add_swing(aim: Record, side: float, phase: float, leg: Floats) -> None:
    """Add the swing to the targets of the kicking `leg`.

    The knee cocks, the thigh comes forward and the knee snaps straight, with the foot turned the way of the kick.
    """
    fade = ramp(phase, 0.95, 0.75)  # the swing dies away as the step ends
    haste = 0.4 * (0.45 - aim.ball[0] - 0.25 * phase)  # the knee snaps sooner for a nearer ball
    strength = fade * (1.35 * power_of(aim) - 0.25)  # a plain step already sends the ball some metres
    leg[HIP_PITCH] += strength * (0.1 - 1.0 * ramp(phase, 0.25, 0.4))
    leg[KNEE] += strength * (0.6 - 1.5 * ramp(phase + haste, 0.42, 0.52))
    leg[ANKLE_PITCH] += strength * 0.3
    leg[HIP_ROLL] += fade * min(max(aim.ball[1] - side * _HIP_ASIDE, -0.15), 0.15) / _LEG_LENGTH
    leg[HIP_YAW] += fade * min(max(aim.direction, -0.5), 0.5)


@inner
def power_of(aim: Record) -> float:
    """Return the kick's power, from 0 for the shortest to 1 for the longest. Its length grows as the square."""
    return math.sqrt(min(max((aim.distance - SHORTEST) / (LONGEST - SHORTEST), 0.0), 1.0))
