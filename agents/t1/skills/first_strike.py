"""How strike networks of version 1 steer, and when they swing. They play only with what they were trained with."""

import math

from agents.neural.signature import Signature
from agents.t1.skills.steering import BRAKING, Order, order_to_place, ramp
from agents.t1.skills.stride import OUTPUTS, STEP_SECONDS, give_order
from agents.t1.skills.swing import INPUTS, RECOVERY_ORDER, RECOVERY_STEPS, advance_swing, count_step
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.poses import about_vertical

FIRST_STRIKE = Signature("strike", INPUTS, OUTPUTS, platform="mujoco")

_ORBIT_RADIUS = 0.9  # m; the radius on which the robot goes round the ball
_ORBIT_LEAD = 0.7  # rad; how far ahead on that circle it aims
_RUN_UP_SPEED = 1.2  # m/s, through the ball
_SPOT_AHEAD = 0.47  # m; where the ball should lie when a leg begins its swing
_SPOT_ASIDE = 0.1  # m towards that leg
_SIDESTEP_GAIN = 3.0  # m/s for each metre beside the line of the kick
_SWING_WITHIN = 0.61  # m; a step that begins so near the ball would touch it, and becomes a swing


@inner
def order_first_strike(stride: Record, aim: Record) -> None:
    """Order the velocity that leads to the ball, or that of the recovery after a swing."""
    if aim.steps_since_swing < RECOVERY_STEPS:
        give_order(stride, *RECOVERY_ORDER)
    else:
        ball, velocity = aim.ball, aim.velocity
        forward, sideways, turn = _order_to_ball(stride, ball[0], ball[1], velocity[0], velocity[1], aim.direction)
        give_order(stride, forward, sideways, turn)


@inner
def advance_first_strike(stride: Record, aim: Record, outputs: Floats, targets: Floats) -> None:
    """Write the legs' targets for this cycle, and move on to the next."""
    if advance_swing(stride, aim, outputs, targets):
        count_step(aim, _is_in_reach(stride, aim))


@inner
def _is_in_reach(stride: Record, aim: Record) -> bool:
    """Return whether the step that begins should be a swing.

    A ball before the other foot is left to that one, unless it would then be too near.
    """
    ahead = aim.ball[0] + STEP_SECONDS * aim.velocity[0]
    aside = stride.side * (aim.ball[1] + STEP_SECONDS * aim.velocity[1])
    within = _SWING_WITHIN + min(max(aside, -0.08), 0.04)
    return bool(aim.ball[0] > 0.15 and ahead < within and -0.13 < aside < 0.28 and abs(aim.direction) < 0.6)


@inner
def _order_to_ball(stride: Record, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    """Return the order that leads round the ball at (x, y), and then through it in `direction`.

    It blends the order round the ball into that of the run-up, the more the robot is lined up behind the ball.
    """
    lead = min(0.4 * max(math.hypot(x, y) - _ORBIT_RADIUS, 0.0), 1.0)
    x, y = x + lead * speed_x, y + lead * speed_y
    cos, sin = math.cos(direction), math.sin(direction)
    behind, aside = cos * x + sin * y, cos * y - sin * x  # the ball from the robot, along and across the kick
    forward, sideways, turn = _order_round(stride, behind, aside, direction)
    corridor = 0.15 + 0.3 * max(behind - 0.5, 0.0)
    lined_up = ramp(abs(aside), 2 * corridor, corridor) * ramp(abs(direction), 0.55, 0.25) * (behind > 0)
    along, foot = _time_run_up(stride, behind - _SPOT_AHEAD)
    across = _SIDESTEP_GAIN * (aside - foot * _SPOT_ASIDE * ramp(behind, 2.0, 1.4))
    forward += lined_up * (cos * along - sin * across - forward)
    sideways += lined_up * (sin * along + cos * across - sideways)
    carried = 0.8 * ramp(math.hypot(x, y), 2.0, 1.0)  # near the ball, move with it
    return forward + carried * speed_x, sideways + carried * speed_y, turn


@inner
def _order_round(stride: Record, behind: float, aside: float, direction: float) -> Order:
    """Return the order along a tangent to the orbit, and on it to the point behind the ball, facing the ball."""
    around = math.atan2(aside, behind)
    tangent = math.acos(_ORBIT_RADIUS / max(math.hypot(behind, aside), _ORBIT_RADIUS))
    angle = math.copysign(max(abs(around) - max(tangent, _ORBIT_LEAD), 0.0), around)
    way = about_vertical(
        (behind - _ORBIT_RADIUS * math.cos(angle), aside - _ORBIT_RADIUS * math.sin(angle), 0.0), direction
    )
    return order_to_place(stride, way[0], way[1], direction + angle, 0.5 * ramp(abs(around), 0.0, 1.0), 1.0)


@inner
def _time_run_up(stride: Record, distance: float) -> tuple[float, float]:
    """Return the speed that covers `distance` in a whole number of steps, and the side of the leg that then swings."""
    left_of_step = (1 - stride.phase) * STEP_SECONDS
    steps = max(round((distance / _RUN_UP_SPEED - left_of_step) / STEP_SECONDS), 0)
    speed = min(max(distance / (left_of_step + steps * STEP_SECONDS), 0.6 * _RUN_UP_SPEED), 1.3 * _RUN_UP_SPEED)
    kicking_side = stride.side if steps % 2 else -stride.side
    return math.sqrt(speed**2 + 2 * BRAKING * max(distance - 1.2, 0.0)), kicking_side
