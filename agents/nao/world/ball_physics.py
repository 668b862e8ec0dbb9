"""Predicts how SimSpark's ball flies, bounces and rolls.

A ball's state is its position, its velocity and its spin. The spin is given as the velocity over the ground at which it
would roll the ball, so the ball slips by the difference between the two.
"""

import math

import numpy as np

from agents.beliefs import Ball, Crossing
from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.field import BALL_MASS, BALL_RADIUS, CYCLE, GRAVITY
from soccer.geometry import Point

# Indices into the state, which is x, y, z (m), the velocity's x, y, z (m/s), and the spin's x, y (m/s).
HEIGHT = 2
VELOCITY = 3
CLIMB = 5  # the vertical speed
SPIN = 6
SIZE = 8

FLYING, BOUNCING, ROLLING = range(3)  # what the ball can do in one cycle

RESTING_HEIGHT = BALL_RADIUS - 0.0017  # m; the ball sinks a little into the soft ground
_LINEAR_DRAG = 0.01  # N per m/s
_ANGULAR_DRAG = 5e-5  # N m per rad/s
_INERTIA = 0.4 * BALL_MASS * BALL_RADIUS**2  # kg m^2, of a solid sphere
KEPT_SPEED = 1.0 - CYCLE * _LINEAR_DRAG / BALL_MASS  # the share of its speed that the ball keeps in a cycle
KEPT_SPIN = 1.0 - CYCLE * _ANGULAR_DRAG / _INERTIA  # and of its spin
SPIN_SHARE = 2 / 7  # the share of a rolling solid sphere's inertia that is due to its spin
GRIP = 0.9  # the share of its slip that the ball loses in a cycle on the ground
REBOUND = 0.69  # the server's restitution of 0.8, less what the soft contact absorbs
_LEAST_BOUNCE = 0.8  # m/s; a ball that lands more slowly rolls on
_KEPT_ROLLING = (1.0 - SPIN_SHARE) * KEPT_SPEED + SPIN_SHARE * KEPT_SPIN  # per cycle
_HORIZON = 500  # the most cycles that are predicted


def position_after(ball: Ball, seconds: float) -> Point:
    """Return where the ball will be in `seconds` if nothing touches it."""
    state = _state(ball)
    _run(state, min(seconds / CYCLE, _HORIZON), math.nan)
    return Point(state.item(0), state.item(1))


def crossing(ball: Ball, x: float) -> Crossing | None:
    """Return when and where the ball will reach the line at `x`, or None if it stops short or moves away."""
    if (ball.position.x - x) * (ball.resting_place.x - x) >= 0.0:
        return None
    state = _state(ball)
    cycles = _run(state, float(_HORIZON), x)
    return Crossing(cycles * CYCLE, state.item(1), state.item(HEIGHT)) if cycles < _HORIZON else None


def _state(ball: Ball) -> Floats:
    velocity, slip = ball.velocity, ball.slip
    return np.array(
        (*ball.position, ball.height, *velocity, ball.climb, velocity.x - slip.x, velocity.y - slip.y), float
    )


@lean_kernel
def _run(state: Floats, cycles: float, x: float) -> float:
    """Advance `state` by `cycles`, or until the ball reaches `x`. Return the cycles taken, with their fraction."""
    done = 0.0
    while done < cycles:
        before = state[0]
        step(state)
        done += 1.0
        crossed = (before - x) * (state[0] - x) <= 0.0
        # Take back the part of this cycle that went past the line, or past the time.
        excess = (state[0] - x) / (state[0] - before) if crossed else max(0.0, done - cycles)
        for axis in range(3):
            state[axis] -= excess * CYCLE * state[VELOCITY + axis]
        if crossed:
            return float(done - excess)
    return cycles


@inner
def step(state: Floats) -> int:
    """Advance `state` by one cycle, in the server's order: drag, contact, then motion. Return what the ball did."""
    contact = FLYING
    if state[HEIGHT] < BALL_RADIUS and state[CLIMB] < _LEAST_BOUNCE / 2:
        contact = BOUNCING if state[CLIMB] < -_LEAST_BOUNCE else ROLLING
    for axis in range(2):
        speed = state[VELOCITY + axis] * KEPT_SPEED
        spin = state[SPIN + axis] * KEPT_SPIN
        lost_slip = 0.0 if contact == FLYING else GRIP * (speed - spin)
        state[VELOCITY + axis] = speed - SPIN_SHARE * lost_slip
        state[SPIN + axis] = spin + (1.0 - SPIN_SHARE) * lost_slip
    if contact == FLYING:
        state[CLIMB] = state[CLIMB] * KEPT_SPEED - GRAVITY * CYCLE
    elif contact == BOUNCING:
        state[CLIMB] *= -REBOUND
    else:
        state[HEIGHT], state[CLIMB] = RESTING_HEIGHT, 0.0
    for axis in range(3):
        state[axis] += CYCLE * state[VELOCITY + axis]
    return contact


@inner
def come_to_rest(state: Floats) -> None:
    """Move the position in `state` to where the ball stops.

    The bounces are simulated, and the roll after them is the sum of a geometric series.
    """
    for _ in range(_HORIZON):
        if step(state) == ROLLING:
            break
    for axis in range(2):
        speed = (1.0 - SPIN_SHARE) * state[VELOCITY + axis] + SPIN_SHARE * state[SPIN + axis]
        state[axis] += speed * CYCLE * _KEPT_ROLLING / (1.0 - _KEPT_ROLLING)
