"""The velocity to order, in order to reach a place or to run at the ball from behind. All is in the ground frame."""

import math
from typing import TypeAlias

from agents.t1.skills.stride import STEP_SECONDS
from basics.arrays import Record
from basics.compiled import inner
from soccer.poses import about_vertical

Order: TypeAlias = tuple[float, float, float]  # forward, sideways, turning

_BRAKING = 1.6  # m/s², well within what the walk can do
_CLOSING = 2.5  # the speed for each metre that is left, over the last stretch
_TURNING, _FASTEST_TURN = 4.0, 3.0  # rad/s for each radian of error, and at most
_SWERVING = 2.2  # m/s², the most that speed times turning may be: a runner slows down before it turns
_CRABBING = 0.8  # m/s, at most, sideways and backwards
_NEAR, _FAR = 0.5, 1.5  # between these distances the robot goes from facing as asked to facing its way
_ORBIT = 0.9  # the radius on which it goes round the ball
_ORBIT_LEAD = 0.7  # how far ahead on that circle it aims, in radians
_RUN_UP = 1.2  # m/s, through the ball
_SPOT = (0.47, 0.1)  # where the ball should lie when the left leg begins its swing
_SIDLING = 3.0  # m/s for each metre beside the line of the kick


@inner
def order_to_place(stride: Record, x: float, y: float, heading: float, arrival: float) -> Order:
    """To get to (x, y) facing `heading`, at the speed `arrival`."""
    distance, bearing = math.hypot(x, y), math.atan2(y, x)
    speed = min(arrival + _CLOSING * distance, math.sqrt(arrival**2 + 2 * _BRAKING * distance), 4.0)
    facing = _wrap(bearing + (1 - ramp(distance, _NEAR, _FAR)) * _wrap(heading - bearing))
    speed = min(speed, 0.4 + 3.6 * ramp(abs(facing), 1.3, 0.2))  # first turn, then run
    fastest_turn = min(_FASTEST_TURN, _SWERVING / (math.hypot(stride.pace[0], stride.pace[1]) + 1e-9))
    turn = min(max(_TURNING * facing, -fastest_turn), fastest_turn)
    forward, sideways = speed * math.cos(bearing), speed * math.sin(bearing)
    excess = max(math.hypot(min(forward, 0.0), sideways) / _CRABBING, 1.0)
    return forward / excess, sideways / excess, turn


@inner
def order_to_ball(stride: Record, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    """Round the ball until the robot is lined up behind it, then through it in `direction`."""
    lead = min(0.4 * max(math.hypot(x, y) - _ORBIT, 0.0), 1.0)
    x, y = x + lead * speed_x, y + lead * speed_y
    cos, sin = math.cos(direction), math.sin(direction)
    behind, aside = cos * x + sin * y, cos * y - sin * x  # the ball from the robot, along and across the kick
    forward, sideways, turn = _order_round(stride, behind, aside, direction)
    corridor = 0.15 + 0.3 * max(behind - 0.5, 0.0)
    lined_up = ramp(abs(aside), 2 * corridor, corridor) * ramp(abs(direction), 0.55, 0.25) * (behind > 0)
    along, foot = _time_run_up(stride, behind - _SPOT[0])
    across = _SIDLING * (aside - foot * _SPOT[1] * ramp(behind, 2.0, 1.4))
    forward += lined_up * (cos * along - sin * across - forward)
    sideways += lined_up * (sin * along + cos * across - sideways)
    carried = 0.8 * ramp(math.hypot(x, y), 2.0, 1.0)  # near the ball, move with it
    return forward + carried * speed_x, sideways + carried * speed_y, turn


@inner
def _order_round(stride: Record, behind: float, aside: float, direction: float) -> Order:
    """Along a tangent to the orbit, and on it to the point straight behind the ball, facing the ball."""
    around = math.atan2(aside, behind)
    tangent = math.acos(_ORBIT / max(math.hypot(behind, aside), _ORBIT))
    angle = math.copysign(max(abs(around) - max(tangent, _ORBIT_LEAD), 0.0), around)
    way = about_vertical((behind - _ORBIT * math.cos(angle), aside - _ORBIT * math.sin(angle), 0.0), direction)
    return order_to_place(stride, way[0], way[1], direction + angle, 0.5 * ramp(abs(around), 0.0, 1.0))


@inner
def _time_run_up(stride: Record, distance: float) -> tuple[float, float]:
    """The speed that covers `distance` in a whole number of steps, and the side of the leg that swings next then."""
    left_of_step = (1 - stride.phase) * STEP_SECONDS
    steps = max(round((distance / _RUN_UP - left_of_step) / STEP_SECONDS), 0)
    speed = min(max(distance / (left_of_step + steps * STEP_SECONDS), 0.6 * _RUN_UP), 1.3 * _RUN_UP)
    return math.sqrt(speed**2 + 2 * _BRAKING * max(distance - 1.2, 0.0)), stride.side if steps % 2 else -stride.side


@inner
def ramp(value: float, none: float, full: float) -> float:
    """0 at `none`, 1 at `full`, and level beyond them."""
    return min(max((value - none) / (full - none), 0.0), 1.0)


@inner
def _wrap(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
