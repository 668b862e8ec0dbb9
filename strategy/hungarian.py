"""The Hungarian method. scipy has it, but importing `scipy.optimize` would cost every player's process 30 MB."""

import numpy as np

from basics.arrays import Floats, Ints
from basics.compiled import kernel


@kernel
def assign(costs: Floats) -> Ints:
    """A different column for each row, with the least total cost. Costs are finite, and rows <= columns.

    Rows join one at a time, each by the shortest augmenting path under the reduced costs c[i, j] - u[i] - v[j].
    """
    rows, columns = costs.shape
    root = columns  # a column of no cost, where each path starts
    u, v, slack = np.zeros(rows), np.zeros(columns + 1), np.zeros(columns + 1)
    table, chosen = np.empty((3, columns + 1), np.int64), np.empty(rows, np.int64)
    holder, before, reached = table[0], table[1], table[2]
    for j in range(columns + 1):
        holder[j] = -1
    for row in range(rows):
        for j in range(columns + 1):
            slack[j], before[j], reached[j] = np.inf, root, 0
        holder[root], column = row, root
        while holder[column] >= 0:
            reached[column] = 1
            i, nearest = holder[column], -1
            for j in range(columns):
                if not reached[j]:
                    if costs[i, j] - u[i] - v[j] < slack[j]:
                        slack[j], before[j] = costs[i, j] - u[i] - v[j], column
                    if nearest < 0 or slack[j] < slack[nearest]:
                        nearest = j
            step = slack[nearest]
            for j in range(columns + 1):
                if reached[j]:
                    u[holder[j]] += step
                    v[j] -= step
                else:
                    slack[j] -= step
            column = nearest
        while column != root:
            holder[column] = holder[before[column]]
            column = before[column]
    for j in range(columns):
        if holder[j] >= 0:
            chosen[holder[j]] = j
    return chosen
