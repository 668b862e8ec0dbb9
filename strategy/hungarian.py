"""The Hungarian method. scipy has it, but importing `scipy.optimize` would cost every player's process 30 MB."""

import numpy as np

from basics.arrays import Floats, Ints
from basics.compiled import kernel

_NOBODY = -1


def assign(costs: Floats) -> Ints:
    """Return a different column for each row, with the least total cost. Costs are finite, and rows <= columns."""
    chosen = np.empty(len(costs), np.int64)  # A kernel is slow to return an array of its own.
    _assign(costs, chosen)
    return chosen


@kernel
def _assign(costs: Floats, chosen: Ints) -> None:
    """Write each row's column into `chosen`.

    Rows join one at a time, each by the shortest augmenting path under the reduced costs c[i, j] - u[i] - v[j], where u
    and v are the dual potentials of the rows and the columns.
    """
    rows, columns = costs.shape
    root = columns  # an extra column of no cost, where each path starts
    u = np.zeros(rows)
    v = np.zeros(columns + 1)
    # For each column:
    slack = np.zeros(columns + 1)  # the least reduced cost by which the search can reach it
    holder = np.empty(columns + 1, np.int64)  # the row that has it
    previous = np.empty(columns + 1, np.int64)  # the column before it on the path
    reached = np.empty(columns + 1, np.int64)  # 1 once the search has been there
    for j in range(columns + 1):
        holder[j] = _NOBODY

    for row in range(rows):
        for j in range(columns + 1):
            slack[j], previous[j], reached[j] = np.inf, root, 0
        holder[root] = row
        column = root
        while holder[column] != _NOBODY:  # search, as Dijkstra's algorithm does, until a free column is reached
            reached[column] = 1
            i = holder[column]
            nearest = -1
            for j in range(columns):
                if not reached[j]:
                    reduced_cost = costs[i, j] - u[i] - v[j]
                    if reduced_cost < slack[j]:
                        slack[j], previous[j] = reduced_cost, column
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
        while column != root:  # each row on the path moves on by one column
            holder[column] = holder[previous[column]]
            column = previous[column]

    for j in range(columns):
        if holder[j] != _NOBODY:
            chosen[holder[j]] = j
