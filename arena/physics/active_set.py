"""Finds which constraint rows are clamped at a bound, by an active-set method.

This is the linear complementarity problem that ODE solves by dense pivoting. We start from the last step's clamped
rows, solve, and switch every row that turns out wrong. That nearly always settles in two or three solves, but it can
cycle. So after a few solves a line search takes over. It keeps the impulses within their bounds, and each solve lowers
the convex dual function, so it must end.
"""

from arena.physics.linear import mark_stale, solve_velocities
from arena.physics.records import FREE, HIGH, LOW
from basics.arrays import Floats, Record, Records
from basics.compiled import inner

PLAIN_SOLVES = 7  # before the line search takes over
MAX_SOLVES = 400
TOLERANCE = 1e-8  # N s, on an impulse


@inner
def settle(blocks: Records, rows: Records, velocities: Floats) -> int:
    """Write the island's next velocities and each row's impulse. Return how many linear solves that took."""
    for solves in range(1, MAX_SOLVES):
        solve_velocities(blocks, rows, velocities)
        for number in range(len(rows)):
            _set_unclamped(rows[number], velocities)
        share = 1.0 if solves <= PLAIN_SOLVES else _feasible_share(rows)
        settled = share == 1.0
        for number in range(len(rows)):
            row = rows[number]
            state = _step_impulse(row, share)
            if state != row.state:
                row.state = state
                settled = False
                mark_stale(blocks, row)
        if settled:
            return solves
    return MAX_SOLVES


@inner
def _set_unclamped(row: Record, velocities: Floats) -> None:
    """Set the impulse that the row would give at these velocities if it had no bounds: w (c - J v)."""
    speed = 0.0
    for k in range(6):
        speed += row.jacobian[0, k] * velocities[row.first, k]
        if row.second >= 0:
            speed += row.jacobian[1, k] * velocities[row.second, k]
    row.unclamped = row.weight * (row.target - speed)


@inner
def _feasible_share(rows: Records) -> float:
    """Return the share of the way to their unclamped values that the free impulses can go, within bounds."""
    share = 1.0
    for number in range(len(rows)):
        row = rows[number]
        bound = min(max(row.unclamped, row.low), row.high)
        if row.state == FREE and abs(row.unclamped - bound) > TOLERANCE:
            share = min(share, (bound - row.impulse) / (row.unclamped - row.impulse))
    return share


@inner
def _step_impulse(row: Record, share: float) -> int:
    """Move a row's impulse by `share` of the way to its unclamped value, and return the row's next state.

    Only a full step can free a clamped row.
    """
    if row.state != FREE:
        row.impulse = row.low if row.state == LOW else row.high
        return FREE if share == 1.0 and row.state * (row.impulse - row.unclamped) > TOLERANCE else int(row.state)
    moved = row.unclamped if share == 1.0 else row.impulse + share * (row.unclamped - row.impulse)
    row.impulse = min(max(moved, row.low), row.high)
    if row.unclamped < row.low - TOLERANCE and moved < row.low + TOLERANCE:
        return LOW
    if row.unclamped > row.high + TOLERANCE and moved > row.high - TOLERANCE:
        return HIGH
    return FREE
