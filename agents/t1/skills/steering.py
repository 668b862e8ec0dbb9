"""Works out the order that takes a T1 to a place, or at the ball from behind. An order is the velocity asked of a walk.

All is in the robot's ground frame, in metres, seconds and radians. The networks were trained under this steering, so a
change to its numbers needs a new training.
"""

import math
from typing import TypeAlias

from basics.arrays import Record
from basics.compiled import inner

Order: TypeAlias = tuple[float, float, float]  # m/s forward, m/s to the left, and rad/s of turn

_FASTEST_TURN = 3.0  # rad/s
_FASTEST_CRAB = 0.8  # m/s backwards, and on the way to a place also sideways

# On the way to a place.
BRAKING = 1.6  # m/s^2, well within what the walk can do
_TOP_SPEED = 4.0  # m/s
_CLOSING_GAIN = 2.5  # m/s for each metre that is left, over the last stretch
_TURN_GAIN = 4.0  # rad/s for each radian of error
_MAX_SWERVE = 2.2  # m/s^2; speed times rate of turn stays below this
_WALKING_SPEED = 0.6  # m/s
_RUNNING_SPEED = 1.2  # m/s
_NEAR = 0.5  # m; a robot that is this near faces as it is asked to
_FAR = 1.5  # m; and one that is this far faces its way

# On the way to the ball.
_ORBIT_RADIUS = 0.65  # m, on which the robot goes round the ball
_SPIRAL = 1.2  # the higher this is, the further behind the ball the robot is lined up
_RUN_UP_SPEED = 1.05  # m/s through the ball
_FASTEST_SIDESTEP = 1.0  # m/s round the ball
_BRAKING_FOR_BALL = 2.0  # m/s^2
_MAX_SWERVE_FOR_BALL = 3.0  # m/s^2
_TURN_GAIN_FOR_BALL = 5.0  # rad/s for each radian of error
_LEAD_SECONDS_PER_METRE = 0.45  # the robot heads for where a rolling ball will be so much later
_MOST_LEAD_SECONDS = 1.0


@inner
def order_to_stop_at(stride: Record, x: float, y: float, heading: float, fastest: float) -> Order:
    """Return the order that brings the robot to rest at (x, y), facing `heading`, at no more than `fastest` m/s.

    A runner steers by turning alone. A sidestep would cost speed, and keep it from turning.
    """
    running = ramp(stride.pace[0], _WALKING_SPEED, _RUNNING_SPEED) * ramp(math.hypot(x, y), _NEAR, _FAR)
    forward, sideways, turn = order_to_place(stride, x, y, heading, 0.0, 1 - running)
    share = min(fastest / max(math.hypot(forward, sideways), 1e-9), 1.0)
    return share * forward, share * sideways, turn


@inner
def order_to_place(stride: Record, x: float, y: float, heading: float, arrival_speed: float, sidestep: float) -> Order:
    """Return the order that brings the robot to (x, y), facing `heading`, at `arrival_speed`.

    The robot makes the share `sidestep` of its way to the side by sidesteps, and the rest by turning.
    """
    distance = math.hypot(x, y)
    bearing = math.atan2(y, x)
    closing_speed = arrival_speed + _CLOSING_GAIN * distance
    braking_speed = math.sqrt(arrival_speed**2 + 2 * BRAKING * distance)
    speed = min(closing_speed, braking_speed, _TOP_SPEED)
    facing = _wrap(bearing + (1 - ramp(distance, _NEAR, _FAR)) * _wrap(heading - bearing))
    speed = min(speed, 0.4 + 3.6 * ramp(abs(facing), 1.3, 0.2))  # it first turns, and then runs
    turn = _limited_turn(stride, _TURN_GAIN * facing, _MAX_SWERVE)
    forward, sideways = speed * math.cos(bearing), sidestep * speed * math.sin(bearing)
    excess = max(math.hypot(min(forward, 0.0), sideways) / _FASTEST_CRAB, 1.0)
    return forward / excess, sideways / excess, turn


@inner
def order_to_ball(stride: Record, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    """Return the order that leads round the ball at (x, y), and then through it in `direction`."""
    lead_seconds = min(_LEAD_SECONDS_PER_METRE * max(math.hypot(x, y) - _ORBIT_RADIUS, 0.0), _MOST_LEAD_SECONDS)
    x, y = x + lead_seconds * speed_x, y + lead_seconds * speed_y
    distance = math.hypot(x, y)
    bearing = math.atan2(y, x)
    around = _wrap(bearing - direction)  # the angle still to go round the ball; 0 for a robot straight behind it
    way_left = max(distance - 0.5, 0.0) + 0.35 * abs(around)  # m, roughly

    # From afar the robot faces its way. Nearer it faces the ball, and at last along the kick.
    detour, most_speed = _detour(distance, around, direction)
    near_facing = bearing - around * ramp(abs(around), 0.9, 0.0)
    facing = _wrap(near_facing + detour * ramp(way_left, 0.5, 1.6))

    braking_speed = math.sqrt(_RUN_UP_SPEED**2 + 2 * _BRAKING_FOR_BALL * max(way_left - 0.5, 0.0))
    speed = min(braking_speed, most_speed)
    speed = min(speed, 0.7 + 3.3 * ramp(abs(facing), 1.4, 0.3))  # it first turns, and then runs
    forward, sideways = speed * math.cos(bearing + detour), speed * math.sin(bearing + detour)
    excess = max(math.hypot(min(forward, 0.0) / _FASTEST_CRAB, sideways / _FASTEST_SIDESTEP), 1.0)

    turn = _limited_turn(stride, _TURN_GAIN_FOR_BALL * facing, _MAX_SWERVE_FOR_BALL)
    carried = 0.9 * ramp(distance, 2.0, 1.0)  # the share of a near ball's velocity with which the robot moves along
    return forward / excess + carried * speed_x, sideways / excess + carried * speed_y, turn


@inner
def _limited_turn(stride: Record, turn: float, max_swerve: float) -> float:
    """Clamp a rate of turn to what the robot can do at its present speed. So a runner slows down before it turns."""
    fastest = min(_FASTEST_TURN, max_swerve / (math.hypot(stride.pace[0], stride.pace[1]) + 1e-9))
    return min(max(turn, -fastest), fastest)


@inner
def _detour(distance: float, around: float, direction: float) -> tuple[float, float]:
    """Return the angle from the ball's bearing to the robot's way, and the most speed on that way.

    The way is a tangent to the orbit, and then a spiral that ends straight behind the ball. A robot that is not lined
    up keeps further off, and backs away if it is too near.
    """
    tangent = math.asin(min(_ORBIT_RADIUS / max(distance, 1e-9), 1.0)) + 3.0 * max(_ORBIT_RADIUS - distance, 0.0)
    clearance = 0.25 + 0.35 * ramp(max(abs(around), 0.7 * abs(direction)), 0.25, 0.7)
    inward = distance - clearance
    across = _SPIRAL * abs(around) * distance
    angle = min(math.atan2(across, inward), tangent, math.pi)
    return math.copysign(angle, around), 5.0 * math.hypot(inward, across)


@inner
def ramp(value: float, none: float, full: float) -> float:
    """Return 0 for a value at `none` or beyond, 1 at `full` or beyond, and a straight line in between."""
    return min(max((value - none) / (full - none), 0.0), 1.0)


@inner
def _wrap(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
