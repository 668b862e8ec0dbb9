"""How the server's ball flies, bounces and rolls, and what that predicts.

A ball's state is position, velocity, and spin; spin is given as the velocity at which it would roll the ball.
"""

import math

import numpy as np

from agents.beliefs import Ball, Crossing
from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.field import BALL_MASS, BALL_RADIUS, CYCLE, GRAVITY
from soccer.geometry import Point

HEIGHT, VELOCITY, CLIMB, SPIN, SIZE = 2, 3, 5, 6, 8  # places in the state
FLYING, BOUNCING, ROLLING = range(3)

RESTING_HEIGHT = BALL_RADIUS - 0.0017  # the ground is soft
KEPT_SPEED = 1.0 - CYCLE * 0.01 / BALL_MASS  # per cycle, after drag
KEPT_SPIN = 1.0 - CYCLE * 5e-5 / (0.4 * BALL_MASS * BALL_RADIUS**2)
SPIN_SHARE = 2 / 7  # of a rolling solid sphere's momentum
GRIP = 0.9  # the share of its slip that the ball loses in a cycle on the ground
REBOUND = 0.69  # the server's restitution of 0.8, less what the soft contact absorbs
_LEAST_BOUNCE = 0.8  # m/s
_KEPT_ROLLING = (1.0 - SPIN_SHARE) * KEPT_SPEED + SPIN_SHARE * KEPT_SPIN
_HORIZON = 500  # cycles


def position_after(ball: Ball, seconds: float) -> Point:
    """Where the ball will be if nothing touches it."""
    state = _state(ball)
    _run(state, min(seconds / CYCLE, _HORIZON), math.nan)
    return Point(state.item(0), state.item(1))


def crossing(ball: Ball, x: float) -> Crossing | None:
    """When and where the ball will reach the line at `x`, or None if it stops short or moves away."""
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
    """Step `state` for `cycles`, or until it reaches `x`. Returns the cycles that took, with their fraction."""
    done = 0.0
    while done < cycles:
        before = state[0]
        step(state)
        done += 1.0
        crossed = (before - x) * (state[0] - x) <= 0.0
        excess = (state[0] - x) / (state[0] - before) if crossed else max(0.0, done - cycles)
        for axis in range(3):
            state[axis] -= excess * CYCLE * state[VELOCITY + axis]
        if crossed:
            return float(done - excess)
    return cycles


@inner
def step(state: Floats) -> int:
    """One cycle, in the server's order: drag, contact, then motion. Returns what the ball did."""
    contact = FLYING
    if state[HEIGHT] < BALL_RADIUS and state[CLIMB] < _LEAST_BOUNCE / 2:
        contact = BOUNCING if state[CLIMB] < -_LEAST_BOUNCE else ROLLING
    for axis in range(2):
        speed, spin = state[VELOCITY + axis] * KEPT_SPEED, state[SPIN + axis] * KEPT_SPIN
        lost = 0.0 if contact == FLYING else GRIP * (speed - spin)
        state[VELOCITY + axis], state[SPIN + axis] = speed - SPIN_SHARE * lost, spin + (1.0 - SPIN_SHARE) * lost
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
    """Step through the bounces; the roll after them is a geometric series."""
    for _ in range(_HORIZON):
        if step(state) == ROLLING:
            break
    for axis in range(2):
        speed = (1.0 - SPIN_SHARE) * state[VELOCITY + axis] + SPIN_SHARE * state[SPIN + axis]
        state[axis] += speed * CYCLE * _KEPT_ROLLING / (1.0 - _KEPT_ROLLING)
