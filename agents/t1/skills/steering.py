"""The velocity to order, in order to reach a place or to run at the ball from behind. All is in the ground frame."""

import math
from typing import TypeAlias

from basics.arrays import Record
from basics.compiled import inner

Order: TypeAlias = tuple[float, float, float]  # forward, sideways, turning

BRAKING = 1.6  # m/s², well within what the walk can do
_CLOSING = 2.5  # the speed for each metre that is left, over the last stretch
_TURNING, _FASTEST_TURN = 4.0, 3.0  # rad/s for each radian of error, and at most
_SWERVING = 2.2  # m/s², the most that speed times turning may be: a runner slows down before it turns
_CRABBING = 0.8  # m/s, at most, sideways and backwards
_NEAR, _FAR = 0.5, 1.5  # between these distances the robot goes from facing as asked to facing its way

_ORBIT = 0.65  # m. The robot goes round the ball on this radius.
_SPIRAL = 1.2  # The higher this is, the further behind the ball the robot is lined up.
_RUN_UP = 1.05  # m/s through the ball
_SIDESTEP = 1.0  # m/s, at most, round the ball
_BRAKING_FOR_BALL = 2.0  # m/s²
_SWERVING_FOR_BALL = 3.0  # m/s²
_TURNING_FOR_BALL = 5.0  # rad/s for each radian of error
_LEAD = 0.45  # It heads for where a rolling ball will be so many seconds later, for each metre to it.
_MOST_LEAD_SECONDS = 1.0


@inner
def order_to_place(stride: Record, x: float, y: float, heading: float, arrival: float) -> Order:
    """To get to (x, y) facing `heading`, at the speed `arrival`."""
    distance, bearing = math.hypot(x, y), math.atan2(y, x)
    speed = min(arrival + _CLOSING * distance, math.sqrt(arrival**2 + 2 * BRAKING * distance), 4.0)
    facing = _wrap(bearing + (1 - ramp(distance, _NEAR, _FAR)) * _wrap(heading - bearing))
    speed = min(speed, 0.4 + 3.6 * ramp(abs(facing), 1.3, 0.2))  # first turn, then run
    fastest_turn = min(_FASTEST_TURN, _SWERVING / (math.hypot(stride.pace[0], stride.pace[1]) + 1e-9))
    turn = min(max(_TURNING * facing, -fastest_turn), fastest_turn)
    forward, sideways = speed * math.cos(bearing), speed * math.sin(bearing)
    excess = max(math.hypot(min(forward, 0.0), sideways) / _CRABBING, 1.0)
    return forward / excess, sideways / excess, turn


@inner
def order_to_ball(stride: Record, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    """Return the order that leads round the ball at (x, y), and then through it in `direction`."""
    lead = min(_LEAD * max(math.hypot(x, y) - _ORBIT, 0.0), _MOST_LEAD_SECONDS)
    x, y = x + lead * speed_x, y + lead * speed_y
    distance = math.hypot(x, y)
    bearing = math.atan2(y, x)
    around = _wrap(bearing - direction)  # It is 0 for a robot straight behind the ball.
    way_left = max(distance - 0.5, 0.0) + 0.35 * abs(around)

    detour, most_speed = _detour(distance, around, direction)
    near_facing = bearing - around * ramp(abs(around), 0.9, 0.0)  # At the ball, and at last along the kick.
    facing = _wrap(near_facing + detour * ramp(way_left, 0.5, 1.6))
    speed = min(math.sqrt(_RUN_UP**2 + 2 * _BRAKING_FOR_BALL * max(way_left - 0.5, 0.0)), most_speed)
    speed = min(speed, 0.7 + 3.3 * ramp(abs(facing), 1.4, 0.3))  # It first turns, and then runs.
    forward, sideways = speed * math.cos(bearing + detour), speed * math.sin(bearing + detour)
    excess = max(math.hypot(min(forward, 0.0) / _CRABBING, sideways / _SIDESTEP), 1.0)

    fastest_turn = min(_FASTEST_TURN, _SWERVING_FOR_BALL / (math.hypot(stride.pace[0], stride.pace[1]) + 1e-9))
    turn = min(max(_TURNING_FOR_BALL * facing, -fastest_turn), fastest_turn)
    carried = 0.9 * ramp(distance, 2.0, 1.0)  # Near the ball, the robot moves with it.
    return forward / excess + carried * speed_x, sideways / excess + carried * speed_y, turn


@inner
def _detour(distance: float, around: float, direction: float) -> tuple[float, float]:
    """Return the angle from the ball's bearing to the robot's way, and the most speed on that way.

    The way is a tangent to the orbit, and then a spiral that ends straight behind the ball. A robot that is not lined
    up keeps further off, and backs away if it is too near.
    """
    tangent = math.asin(min(_ORBIT / max(distance, 1e-9), 1.0)) + 3.0 * max(_ORBIT - distance, 0.0)
    clearance = 0.25 + 0.35 * ramp(max(abs(around), 0.7 * abs(direction)), 0.25, 0.7)
    inward = distance - clearance
    across = _SPIRAL * abs(around) * distance
    angle = min(math.atan2(across, inward), tangent, math.pi)
    return math.copysign(angle, around), 5.0 * math.hypot(inward, across)


@inner
def ramp(value: float, none: float, full: float) -> float:
    """0 at `none`, 1 at `full`, and level beyond them."""
    return min(max((value - none) / (full - none), 0.0), 1.0)


@inner
def _wrap(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
