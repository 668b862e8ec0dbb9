"""The kick in the stride: the robot steers at the ball, and the step that would reach it becomes a swing.

The network sees the ball and its feet in the kick's frame: along the kick, and aside of it towards the swinging leg.
"""

import math

from agents.neural.signature import Signature
from agents.t1.skills import swing
from agents.t1.skills.feet import toe_of
from agents.t1.skills.steering import order_to_ball, ramp
from agents.t1.skills.stride import OUTPUTS, STEP_SECONDS, give_order
from agents.t1.skills.swing import RECOVERY_ORDER, RECOVERY_STEPS, advance_swing, count_step, observe_swing, power_of
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.poses import about_vertical

# After the inputs of `swing` come those of the approach, of each foot, and of the swing itself.
_APPROACH_INPUTS = 12
_FOOT_INPUTS = 5
_PHASE_BUMPS = 5
_SWING_INPUTS = 2 * _PHASE_BUMPS + 2 * _FOOT_INPUTS
INPUTS = swing.INPUTS + _APPROACH_INPUTS + 2 * _FOOT_INPUTS + _SWING_INPUTS
STRIKE = Signature("strike", INPUTS, OUTPUTS, version=2, platform="mujoco", earlier_inputs=(swing.INPUTS,))

TOUCH_SECONDS = 0.16  # From the start of a swing until the foot meets the ball.
REACH_PER_SPEED = 0.2  # A swing reaches so many metres further for each m/s of the robot's speed.
_SWING_WITHIN = 0.35  # m. With that added, a step that begins so near the ball would touch it, and becomes a swing.
_WIDEST_ANGLE = 0.6  # rad between the robot's heading and a kick
_FORESIGHT_SECONDS = 0.04  # A command shows in the percept so much later.


@inner
def order_strike(stride: Record, aim: Record) -> None:
    """Order the velocity that leads to the ball, or that of the recovery after a swing."""
    if aim.steps_since_swing < RECOVERY_STEPS:
        give_order(stride, *RECOVERY_ORDER)
    else:
        ball, velocity = aim.ball, aim.velocity
        forward, sideways, turn = order_to_ball(stride, ball[0], ball[1], velocity[0], velocity[1], aim.direction)
        give_order(stride, forward, sideways, turn)


@inner
def observe_strike(stride: Record, aim: Record, body: Record, inputs: Floats) -> None:
    """Write the inputs. Those about the ball are 0 when it is far away, and during the recovery."""
    observe_swing(stride, aim, body, inputs)
    inputs[swing.INPUTS : INPUTS] = 0.0
    distance = math.hypot(aim.ball[0], aim.ball[1])
    if distance >= swing.REACH or 0 < aim.steps_since_swing < RECOVERY_STEPS:
        return
    feet = swing.INPUTS + _APPROACH_INPUTS  # where the feet's inputs begin
    if aim.steps_since_swing == 0:
        _observe_swing(stride, aim, body, inputs[feet + 2 * _FOOT_INPUTS :])
    else:
        _observe_approach(stride, aim, body, ramp(distance, swing.REACH, 1.2), inputs[swing.INPUTS :])
        _observe_foot(stride, aim, body, stride.side, 0.0, ramp(distance, 1.2, 0.8), inputs[feet:])
    _observe_foot(stride, aim, body, -stride.side, 0.0, ramp(distance, 1.2, 0.8), inputs[feet + _FOOT_INPUTS :])


@inner
def advance_strike(stride: Record, aim: Record, body: Record, outputs: Floats, targets: Floats) -> None:
    """Write the legs' targets for this cycle, and move on to the next."""
    if advance_swing(stride, aim, outputs, targets):
        count_step(aim, _is_in_reach(stride, aim, body))


@inner
def ball_in_kick_frame(stride: Record, aim: Record, seconds: float) -> tuple[float, float]:
    """Return where the ball will be in `seconds`, from the robot's place now: along the kick, and aside of it."""
    ball = aim.ball[0] + seconds * aim.velocity[0], aim.ball[1] + seconds * aim.velocity[1], 0.0
    along, aside, _ = about_vertical(ball, -aim.direction)
    return along, stride.side * aside


@inner
def _is_in_reach(stride: Record, aim: Record, body: Record) -> bool:
    """Return whether the step that begins should be a swing.

    A ball before the other foot is left to that one, unless it would then be too near.
    """
    along, aside = ball_in_kick_frame(stride, aim, TOUCH_SECONDS)
    speed = about_vertical((body.velocity[0], body.velocity[1], 0.0), -aim.direction)[0]
    within = _SWING_WITHIN + REACH_PER_SPEED * max(speed, 0.2) + min(max(aside, -0.06), 0.02)
    return bool(0.15 < along < within and -0.13 < aside < 0.28 and abs(aim.direction) < _WIDEST_ANGLE)


@inner
def _observe_approach(stride: Record, aim: Record, body: Record, near: float, inputs: Floats) -> None:
    """Write where the ball will be when this step ends, finely enough for the network to fit its last steps to it."""
    seconds = (1 - stride.phase) * STEP_SECONDS
    along, aside = ball_in_kick_frame(stride, aim, seconds + TOUCH_SECONDS)
    speed_along, speed_aside, _ = about_vertical((body.velocity[0], body.velocity[1], 0.0), -aim.direction)
    along -= seconds * speed_along + REACH_PER_SPEED * (speed_along - 1.0)
    aside -= seconds * speed_aside * stride.side
    around = math.atan2(aside, along)
    lined_up = near * math.exp(-((around / 0.7) ** 2))
    for index in range(8):
        inputs[index] = 2 * lined_up * _bump(along, 0.25 + 0.13 * index, 0.11)
    inputs[8] = 2 * lined_up * math.tanh(6 * aside)
    inputs[9] = lined_up * (3 * power_of(aim) - 1.5)
    inputs[10] = near * math.sin(around)
    inputs[11] = near * (1 - math.cos(around))


@inner
def _observe_swing(stride: Record, aim: Record, body: Record, inputs: Floats) -> None:
    """Write the swing's phase, that phase times the power, and where the kicking foot is and will be."""
    for index in range(_PHASE_BUMPS):
        inputs[index] = 2 * _bump(stride.phase, 0.18 * index, 0.15)
        inputs[_PHASE_BUMPS + index] = inputs[index] * (2.5 * power_of(aim) - 1.5)
    _observe_foot(stride, aim, body, stride.side, 0.0, 1.0, inputs[2 * _PHASE_BUMPS :])
    _observe_foot(stride, aim, body, stride.side, _FORESIGHT_SECONDS, 1.0, inputs[2 * _PHASE_BUMPS + _FOOT_INPUTS :])


@inner
def _observe_foot(
    stride: Record, aim: Record, body: Record, side: float, seconds: float, weight: float, inputs: Floats
) -> None:
    """Write the way from a toe to the ball, the toe's height, and how the foot points, as they will be in `seconds`.

    All five inputs are multiplied by `weight`.
    """
    if weight == 0.0:
        return
    toe, axis = toe_of(body, side, seconds)
    toe = about_vertical(
        (toe[0] + seconds * body.velocity[0], toe[1] + seconds * body.velocity[1], toe[2]), -aim.direction
    )
    axis = about_vertical(axis, -aim.direction)
    along, aside = ball_in_kick_frame(stride, aim, seconds + _FORESIGHT_SECONDS)
    inputs[0] = weight * 2 * math.tanh(2.5 * (along - toe[0] - 0.35))
    inputs[1] = weight * 2 * math.tanh(7 * (aside - stride.side * toe[1]))
    inputs[2] = weight * 10 * (toe[2] - 0.05)
    inputs[3] = weight * 2 * math.tanh(3 * stride.side * axis[1])
    inputs[4] = weight * 2 * axis[2]


@inner
def _bump(value: float, centre: float, width: float) -> float:
    """Return a Gaussian radial basis function: 1 at `centre`, and falling off over `width`."""
    return math.exp(-(((value - centre) / width) ** 2))
