"""Solves the linear equations of one island, which is a group of robots that touch, for the next velocities.

`constraints.py` states the equations, and `records.py` describes their blocks and rows. Rows within one robot keep the
matrix a tree of 6 x 6 blocks, which block Cholesky factors from the leaves to the root with no fill-in. Contacts
between two robots, or a robot and the ball, would spoil that shape. They are said to close loops, and enter as a
low-rank (Woodbury) correction.
"""

import math

import numpy as np

from arena.physics.records import FREE, LOW
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, kernel
from soccer.vectors import dot, load


@inner
def solve_velocities(blocks: Records, rows: Records, velocities: Floats) -> None:
    """Write the next velocities of the blocks' bodies. Only blocks that are marked stale are factored again."""
    _factor(blocks, rows)
    for index in range(len(blocks)):
        for k in range(6):
            velocities[index, k] = blocks[index].momentum[k]
    loops = 0
    for number in range(len(rows)):
        row = rows[number]
        if row.state != FREE:
            _add_impulse(row, row.low if row.state == LOW else row.high, velocities)
        elif _closes_loop(row):
            loops += 1
        else:
            _add_impulse(row, row.weight * row.target, velocities)
    for index in range(len(blocks) - 1, -1, -1):
        _substitute_forward(blocks, index, velocities)
    if loops > 0:
        _correct_for_loops(blocks, rows, loops, velocities)
    _substitute_backward(blocks, velocities)


@inner
def mark_stale(blocks: Records, row: Record) -> None:
    """Note that a row was clamped or freed, which changes its body's block and all on the way to the root."""
    index = -1 if _closes_loop(row) else row.first
    while index >= 0:
        blocks[index].stale = 1
        index = blocks[index].parent


@inner
def _closes_loop(row: Record) -> bool:
    """Return whether the row belongs to a contact between two moving bodies."""
    return bool(row.contact >= 0 and row.second >= 0)


@inner
def _add_impulse(row: Record, impulse: float, vector: Floats) -> None:
    for k in range(6):
        vector[row.first, k] += impulse * row.jacobian[0, k]
        if row.second >= 0:
            vector[row.second, k] += impulse * row.jacobian[1, k]


@inner
def _factor(blocks: Records, rows: Records) -> None:
    """Factor the stale blocks, children before their parents."""
    for index in range(len(blocks)):
        block = blocks[index]
        if block.stale:
            for i in range(6):
                for j in range(12):
                    block.factor[i, j] = block.fixed[i, j]
    for number in range(len(rows)):
        if rows[number].state == FREE and not _closes_loop(rows[number]):
            _add_row(blocks, rows[number])
    for index in range(len(blocks) - 1, -1, -1):
        block, parent = blocks[index], blocks[index].parent
        if block.stale:
            _eliminate(block)
            block.stale = 0
        if parent >= 0 and blocks[parent].stale:
            for i in range(6):
                for j in range(6):
                    blocks[parent].factor[i, j] -= block.schur[i, j]


@inner
def _add_row(blocks: Records, row: Record) -> None:
    """Add w J^T J to the stale blocks. Here a row with a second body is a motor or a stop, which is angular only."""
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
    """Factor one block, [D, C], where D is its diagonal part and C couples it to its parent.

    It becomes [U, W], with U^T U = D and U^T W = C. The upper triangle of W^T W is kept for the parent.
    """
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
def _substitute_forward(blocks: Records, index: int, vector: Floats) -> None:
    """Solve U^T y = b for one block, in place in `vector`, and subtract W^T y from its parent's part."""
    factor, parent = blocks[index].factor, blocks[index].parent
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
def _substitute_backward(blocks: Records, vector: Floats) -> None:
    """Solve U v = y - W v_parent for every block, parents first, in place in `vector`."""
    for index in range(len(blocks)):
        factor, parent = blocks[index].factor, blocks[index].parent
        for k in range(5, -1, -1):
            value = vector[index, k]
            if parent >= 0:
                for j in range(6):
                    value -= factor[k, 6 + j] * vector[parent, j]
            for j in range(k + 1, 6):
                value -= factor[k, j] * vector[index, j]
            vector[index, k] = value * factor[k, k]


@kernel
def _correct_for_loops(blocks: Records, rows: Records, loops: int, reduced: Floats) -> None:
    """Add the effect of the rows that close loops to `reduced`, the forward-substituted right-hand side.

    Let L L^T be the matrix without them, y = L^-1 b be `reduced`, and Y = L^-1 J^T. Their impulses p solve

        (1 / w + Y^T Y) p = c - Y^T y

    and Y p is added to y. A column of Y is zero except on the ways from its row's two bodies to their roots.
    """
    columns = np.zeros((loops, len(blocks), 6))  # Y
    system = np.empty((loops, loops + 1))  # the matrix, with the right-hand side as its last column
    count = 0
    for number in range(len(rows)):
        row = rows[number]
        if row.state == FREE and _closes_loop(row):
            _add_impulse(row, 1.0, columns[count])
            for end in range(2):
                index = row.second if end else row.first
                while index >= 0:
                    _substitute_forward(blocks, index, columns[count])
                    index = blocks[index].parent
            for other in range(count + 1):
                system[other, count] = _product_along(blocks, row, columns[count], columns[other])
            system[count, count] += 1 / row.weight
            system[count, loops] = row.target - _product_along(blocks, row, columns[count], reduced)
            count += 1
    _solve_dense(system)
    for loop in range(loops):
        for index in range(len(blocks)):
            for k in range(6):
                reduced[index, k] += system[loop, loops] * columns[loop, index, k]


@inner
def _product_along(blocks: Records, row: Record, a: Floats, b: Floats) -> float:
    """Return a . b, where `a` is the row's column of Y. Only the blocks where `a` is not zero are visited."""
    total = 0.0
    for end in range(2):
        index = row.second if end else row.first
        while index >= 0:
            total += dot(load(a[index]), load(b[index])) + dot(load(a[index], 3), load(b[index], 3))
            index = blocks[index].parent
    return total


@inner
def _solve_dense(system: Floats) -> None:
    """Solve [A, b] in place, by Gaussian elimination on the upper triangle of the positive definite A.

    The last column becomes A^-1 b.
    """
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
