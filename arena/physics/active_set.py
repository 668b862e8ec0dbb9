"""Find which rows are clamped: the complementarity problem that ODE solves with a dense pivoting method.

Starting from the last step's set, switching every wrong row at once nearly always settles in two or three solves.
It can cycle, so after that a line search takes over: the impulses stay within their bounds and each solve lowers
the convex dual function, which must end.
"""

from arena.physics.linear import mark_stale, solve_velocities
from arena.physics.records import FREE, HIGH, LOW
from basics.arrays import Floats, Record, Records
from basics.compiled import inner

PLAIN_SOLVES = 7
MAX_SOLVES = 400
TOLERANCE = 1e-8  # on an impulse


@inner
def settle(blocks: Records, rows: Records, velocities: Floats) -> int:
    """Write the island's next velocities and each row's impulse. Returns the number of solves."""
    for solves in range(1, MAX_SOLVES):
        solve_velocities(blocks, rows, velocities)
        for number in range(len(rows)):
            _set_wanted(rows[number], velocities)
        share = 1.0 if solves <= PLAIN_SOLVES else _feasible_share(rows)
        settled = share == 1.0
        for number in range(len(rows)):
            row = rows[number]
            state = _advance(row, share)
            if state != row.state:
                row.state, settled = state, False
                mark_stale(blocks, row)
        if settled:
            return solves
    return MAX_SOLVES


@inner
def _set_wanted(row: Record, velocities: Floats) -> None:
    speed = 0.0
    for k in range(6):
        speed += row.jacobian[0, k] * velocities[row.first, k]
        if row.second >= 0:
            speed += row.jacobian[1, k] * velocities[row.second, k]
    row.wanted = row.weight * (row.target - speed)


@inner
def _feasible_share(rows: Records) -> float:
    """How far the free impulses can go towards the wanted ones before the first meets a bound."""
    share = 1.0
    for number in range(len(rows)):
        row = rows[number]
        bound = min(max(row.wanted, row.low), row.high)
        if row.state == FREE and abs(row.wanted - bound) > TOLERANCE:
            share = min(share, (bound - row.impulse) / (row.wanted - row.impulse))
    return share


@inner
def _advance(row: Record, share: float) -> int:
    """Move the row's impulse that share of the way, and give its next state. Only a full step frees rows."""
    if row.state != FREE:
        row.impulse = row.low if row.state == LOW else row.high
        return FREE if share == 1.0 and row.state * (row.impulse - row.wanted) > TOLERANCE else int(row.state)
    moved = row.wanted if share == 1.0 else row.impulse + share * (row.wanted - row.impulse)
    row.impulse = min(max(moved, row.low), row.high)
    if row.wanted < row.low - TOLERANCE and moved < row.low + TOLERANCE:
        return LOW
    if row.wanted > row.high + TOLERANCE and moved > row.high - TOLERANCE:
        return HIGH
    return FREE
