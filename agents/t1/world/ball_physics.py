"""How the MuJoCo server's ball flies, slides and rolls. The numbers are fitted to that server's world.

A kicked ball has no spin, and slides until friction has given it some. MuJoCo's friction cone is a pyramid on the
field's axes, so friction brakes only along the axis on which the ball is faster. A ball therefore curves towards the
nearest diagonal, by up to 10 degrees in all, and rolls a third further along a diagonal than along an axis.

A ball's state is its position, its velocity and its slip: how much faster it moves than its spin would roll it.
"""

import math

import numpy as np

from agents.beliefs import Ball, Crossing
from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.field import GRAVITY
from soccer.geometry import Point

# Indices into the state, which is x, y, z (m), the velocity's x, y, z (m/s), and the slip's x, y (m/s).
HEIGHT = 2
VELOCITY = 3
CLIMB = 5  # the vertical speed
SLIP = 6
SIZE = 8

RADIUS = 0.11  # m
_ROLLING_DECELERATION = 0.57  # m/s^2 by which a rolling ball slows
_SLIDING_DECELERATION = 3.3  # m/s^2 more while it slides
DRAG = 0.0306  # 1/m; the air slows the ball by this times the square of its speed
SLIP_COST = 0.21  # the speed that the ball loses for each m/s of slip that it sheds
REBOUND = 0.56  # the share of its vertical speed that the ball keeps in a bounce
_ONE_AXIS_LEAD = 0.165  # all friction acts on an axis whose speed leads by this share of the sum of both

_AIRBORNE = RADIUS + 0.04  # m; a higher ball is flying
_LEAST_BOUNCE = 0.8  # m/s; so is one that rises faster
_STEP = 0.05  # s in one step of the prediction
_HORIZON = 15.0  # s; the furthest ahead that is predicted


def resting_place(state: Floats) -> Point:
    """Return where a ball in this state will stop."""
    return _after(state.copy(), _HORIZON)


def position_after(ball: Ball, seconds: float) -> Point:
    """Return where the ball will be in `seconds` if nothing touches it."""
    return _after(_state(ball), min(seconds, _HORIZON))


def crossing(ball: Ball, x: float) -> Crossing | None:
    """Return when and where the ball will reach the line at `x`, or None if it stops short or moves away."""
    if (ball.position.x - x) * (ball.resting_place.x - x) >= 0.0:
        return None
    state = _state(ball)
    seconds = advance(state, _HORIZON, x)
    return Crossing(seconds, state.item(1), state.item(HEIGHT)) if seconds < _HORIZON else None


def _state(ball: Ball) -> Floats:
    return np.array((*ball.position, ball.height, *ball.velocity, ball.climb, *ball.slip), float)


def _after(state: Floats, seconds: float) -> Point:
    advance(state, float(seconds), math.nan)
    return Point(state.item(0), state.item(1))


@lean_kernel
def advance(state: Floats, seconds: float, line: float) -> float:
    """Move `state` on by `seconds`, or until its x reaches `line`. Return the seconds that this took.

    A `line` of NaN is never reached.
    """
    done = 0.0
    while done < seconds:
        before = state[0]
        step = min(_STEP, seconds - done)
        if not _step(state, step):
            break
        done += step
        if (before - line) * (state[0] - line) <= 0.0:
            excess = step * (state[0] - line) / (state[0] - before)  # the seconds spent beyond the line
            state[1] -= excess * state[VELOCITY + 1]
            return float(done - excess)
    return seconds


@inner
def _step(state: Floats, seconds: float) -> bool:
    """Move `state` on by one short step. Return False if the ball is at rest."""
    speed_x, speed_y = state[VELOCITY], state[VELOCITY + 1]
    flying = state[HEIGHT] > _AIRBORNE or state[CLIMB] > _LEAST_BOUNCE
    # Friction goes with the ground's push, which is counted here in seconds of the ball's weight.
    pressed = _fly(state, seconds) if flying else seconds
    if not flying:
        state[HEIGHT], state[CLIMB] = RADIUS, 0.0
    rolling = _friction(speed_x, speed_y, _ROLLING_DECELERATION * pressed)
    shed = _friction(state[SLIP], state[SLIP + 1], _SLIDING_DECELERATION / SLIP_COST * pressed)
    kept = 1.0 / (1.0 + DRAG * math.hypot(speed_x, speed_y) * seconds)
    for axis in range(2):
        before = state[VELOCITY + axis]
        state[VELOCITY + axis] = kept * (before - rolling[axis] - SLIP_COST * shed[axis])
        state[SLIP + axis] -= shed[axis]
        state[axis] += seconds * (before + state[VELOCITY + axis]) / 2
    return bool(flying or abs(speed_x) + abs(speed_y) > 0.0)


@inner
def _fly(state: Floats, seconds: float) -> float:
    """Move the ball up or down. Return the impulse of a bounce in seconds of its weight, or 0 if there is none."""
    state[HEIGHT] += (state[CLIMB] - GRAVITY * seconds / 2) * seconds
    state[CLIMB] -= GRAVITY * seconds
    if state[HEIGHT] > RADIUS:
        return 0.0
    falling = -state[CLIMB]
    state[HEIGHT], state[CLIMB] = RADIUS, REBOUND * falling
    return float((1 + REBOUND) * falling / GRAVITY)


@inner
def _friction(x: float, y: float, most: float) -> tuple[float, float]:
    """Split a loss of speed of `most` between the two axes of the velocity (x, y), as the pyramid does."""
    lead = (abs(x) - abs(y)) / (abs(x) + abs(y) + 1e-9)
    share = min(max(0.5 + lead / (2 * _ONE_AXIS_LEAD), 0.0), 1.0)
    return math.copysign(min(most * share, abs(x)), x), math.copysign(min(most * (1 - share), abs(y)), y)
