"""Solve one island's equations for a given set of unclamped rows.

Rows within a tree keep the matrix a tree of 6 x 6 blocks, which block Cholesky factors from the leaves with no
fill-in. Rows between trees close loops; they enter as a low-rank (Woodbury) correction.
"""

import math

import numpy as np

from arena.physics.records import FREE
from basics.arrays import Floats, Ints, Record, Records
from basics.compiled import inner
from soccer.vectors import inner_product


@inner
def solve_velocities(bodies: Records, blocks: Records, island: Ints, rows: Records, velocities: Floats) -> None:
    """Write the next velocities of the bodies in `island`. Only blocks that are marked stale are factored again."""
    _factor(bodies, blocks, island, rows)
    for index in island:
        for k in range(6):
            velocities[index, k] = blocks[index].momentum[k]
    loops = 0
    for number in range(len(rows)):
        row = rows[number]
        if row.state != FREE:
            _add_impulse(row, row.low if row.state < 0 else row.high, velocities)
        elif _closes_loop(row):
            loops += 1
        else:
            _add_impulse(row, row.weight * row.target, velocities)
    _forward(bodies, blocks, island, velocities)
    if loops > 0:
        _correct_for_loops(bodies, blocks, island, rows, loops, velocities)
    _backward(bodies, blocks, island, velocities)


@inner
def mark_stale(bodies: Records, blocks: Records, row: Record) -> None:
    """A row was clamped or freed: that changes its body's block and those on the way to the root."""
    index = -1 if _closes_loop(row) else row.first
    while index >= 0:
        blocks[index].stale = 1
        index = bodies[index].parent


@inner
def _closes_loop(row: Record) -> bool:
    return bool(row.contact >= 0 and row.second >= 0)


@inner
def _add_impulse(row: Record, impulse: float, vector: Floats) -> None:
    for k in range(6):
        vector[row.first, k] += impulse * row.jacobian[0, k]
        if row.second >= 0:
            vector[row.second, k] += impulse * row.jacobian[1, k]


@inner
def _factor(bodies: Records, blocks: Records, island: Ints, rows: Records) -> None:
    for index in island:
        block = blocks[index]
        if block.stale:
            for i in range(6):
                for j in range(12):
                    block.factor[i, j] = block.fixed[i, j]
    for number in range(len(rows)):
        if rows[number].state == FREE and not _closes_loop(rows[number]):
            _add_row(blocks, rows[number])
    for position in range(len(island) - 1, -1, -1):
        block, parent = blocks[island[position]], bodies[island[position]].parent
        if block.stale:
            _eliminate(block)
            block.stale = 0
        if parent >= 0 and blocks[parent].stale:
            for i in range(6):
                for j in range(6):
                    blocks[parent].factor[i, j] -= block.schur[i, j]


@inner
def _add_row(blocks: Records, row: Record) -> None:
    """Add w J'J. A row with a second body is a motor or a stop here, so it is angular only."""
    jacobian, block = row.jacobian, blocks[row.first]
    if row.second < 0:
        if block.stale:
            for i in range(6):
                for j in range(6):
                    block.factor[i, j] += row.weight * jacobian[0, i] * jacobian[0, j]
    elif blocks[row.second].stale:
        for i in range(3, 6):
            for j in range(3, 6):
                product = row.weight * jacobian[0, i] * jacobian[0, j]
                blocks[row.second].factor[i, j] += product
                block.factor[i, j] += block.stale * product
                block.factor[i, 6 + j] -= block.stale * product


@inner
def _eliminate(block: Record) -> None:
    """[D, C] becomes [U, W] with U'U = D and U'W = C."""
    factor = block.factor
    for k in range(6):
        for i in range(k):
            above = factor[i, k]
            for j in range(k, 12):
                factor[k, j] -= above * factor[i, j]
        inverse = 1 / math.sqrt(factor[k, k])
        for j in range(k + 1, 12):
            factor[k, j] *= inverse
        factor[k, k] = inverse
    for i in range(6):
        for j in range(i, 6):
            total = 0.0
            for k in range(6):
                total += factor[k, 6 + i] * factor[k, 6 + j]
            block.schur[i, j] = total


@inner
def _forward(bodies: Records, blocks: Records, island: Ints, vector: Floats) -> None:
    for position in range(len(island) - 1, -1, -1):
        _forward_one(bodies, blocks, island[position], vector)


@inner
def _forward_one(bodies: Records, blocks: Records, index: int, vector: Floats) -> None:
    factor, parent = blocks[index].factor, bodies[index].parent
    for k in range(6):
        value = vector[index, k]
        for i in range(k):
            value -= factor[i, k] * vector[index, i]
        vector[index, k] = value * factor[k, k]
    if parent >= 0:
        for j in range(6):
            total = 0.0
            for k in range(6):
                total += factor[k, 6 + j] * vector[index, k]
            vector[parent, j] -= total


@inner
def _backward(bodies: Records, blocks: Records, island: Ints, vector: Floats) -> None:
    for index in island:
        factor, parent = blocks[index].factor, bodies[index].parent
        for k in range(5, -1, -1):
            value = vector[index, k]
            if parent >= 0:
                for j in range(6):
                    value -= factor[k, 6 + j] * vector[parent, j]
            for j in range(k + 1, 6):
                value -= factor[k, j] * vector[index, j]
            vector[index, k] = value * factor[k, k]


@inner
def _correct_for_loops(
    bodies: Records, blocks: Records, island: Ints, rows: Records, loops: int, reduced: Floats
) -> None:
    """With the trees' matrix L L', Y = L^-1 J' and y = L^-1 b: solve (1 / w + Y'Y) p = c - Y'y, then add Y p to y."""
    size = 6 * len(island)
    columns, system, scratch = np.empty((loops + 1, size)), np.empty((loops, loops + 1)), np.empty(reduced.shape)
    _gather(reduced, island, columns[loops])
    count = 0
    for number in range(len(rows)):
        row = rows[number]
        if row.state == FREE and _closes_loop(row):
            _reduce_row(bodies, blocks, island, row, scratch)
            _gather(scratch, island, columns[count])
            for other in range(count + 1):
                system[other, count] = inner_product(columns[other], columns[count])
            system[count, count] += 1 / row.weight
            system[count, loops] = row.target - inner_product(columns[count], columns[loops])
            count += 1
    _solve_dense(system)
    for loop in range(loops):
        for position in range(len(island)):
            for k in range(6):
                reduced[island[position], k] += system[loop, loops] * columns[loop, 6 * position + k]


@inner
def _reduce_row(bodies: Records, blocks: Records, island: Ints, row: Record, vector: Floats) -> None:
    """L^-1 J', which is zero but on the ways from the row's two bodies to their roots."""
    for index in island:
        for k in range(6):
            vector[index, k] = 0.0
    _add_impulse(row, 1.0, vector)
    for index in (row.first, row.second):
        while index >= 0:
            _forward_one(bodies, blocks, index, vector)
            index = bodies[index].parent


@inner
def _gather(vector: Floats, island: Ints, flat: Floats) -> None:
    for position in range(len(island)):
        for k in range(6):
            flat[6 * position + k] = vector[island[position], k]


@inner
def _solve_dense(system: Floats) -> None:
    """Gaussian elimination on the upper triangle of a positive definite [A, b]. The last column becomes A^-1 b."""
    size = len(system)
    for k in range(size):
        for i in range(k + 1, size):
            ratio = system[k, i] / system[k, k]
            for j in range(i, size + 1):
                system[i, j] -= ratio * system[k, j]
    for k in range(size - 1, -1, -1):
        for j in range(k + 1, size):
            system[k, size] -= system[k, j] * system[j, size]
        system[k, size] /= system[k, k]
