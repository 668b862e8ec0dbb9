"""Navigation by rapidly-exploring random tree (LaValle; ITAndroids 2017, 6.2)."""

import math

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import inner, kernel
from strategy.navigation.segments import nearest_on_segment

ITERATIONS = 100  # random samples for each tree
GROWTH = 0.9  # m by which the tree grows towards a sample, at most
SAMPLING_MARGIN = 2.0  # metres round the start and the goal

# `length` is that of the branch from the root, in metres.
_NODE = np.dtype([("x", "f8"), ("y", "f8"), ("parent", "i8"), ("length", "f8")])


@kernel
def is_clear(x: float, y: float, to_x: float, to_y: float, obstacles: Records) -> bool:
    """Return whether the straight way from (x, y) keeps out of all `obstacles`."""
    for n in range(len(obstacles)):
        if nearest_on_segment(obstacles[n].x, obstacles[n].y, x, y, to_x, to_y)[1] < obstacles[n].radius:
            return False
    return True


@kernel
def grow_tree(x: float, y: float, goal_x: float, goal_y: float, obstacles: Records, samples: Floats) -> Floats:
    """Return the corners of the shortest way that is found to the goal, or else to the node nearest to it.

    `samples` has rows of two random numbers from 0 to 1. Each picks a point in a box round the start and the goal,
    towards which the tree grows.
    """
    tree = np.zeros(len(samples) + 2, _NODE)  # the root comes first, and the goal last
    size = 1
    shortest = np.inf
    tree[0].x, tree[0].y = x, y
    end = tree[len(tree) - 1]
    end.x, end.y = goal_x, goal_y
    width = abs(goal_x - x) + 2 * SAMPLING_MARGIN
    height = abs(goal_y - y) + 2 * SAMPLING_MARGIN
    for n in range(len(samples)):
        to_x = (x + goal_x) / 2 + (samples[n, 0] - 0.5) * width
        to_y = (y + goal_y) / 2 + (samples[n, 1] - 0.5) * height
        if _extend(tree, size, to_x, to_y, obstacles):
            new = tree[size]
            length = new.length + math.hypot(goal_x - new.x, goal_y - new.y)
            if length < shortest and is_clear(new.x, new.y, goal_x, goal_y, obstacles):
                shortest, end.parent = length, size
            size += 1
    last = len(tree) - 1 if shortest < np.inf else _nearest_node(tree, size, goal_x, goal_y)
    return _shortened(tree, last, obstacles)


@inner
def _extend(tree: Records, size: int, x: float, y: float, obstacles: Records) -> bool:
    """Fill in the next node, one step from the nearest towards (x, y), and return whether that step is clear.

    A node with a clear view of the root hangs on the root instead.
    """
    parent = _nearest_node(tree, size, x, y)
    new = tree[size]
    share = min(1.0, GROWTH / (math.hypot(x - tree[parent].x, y - tree[parent].y) + 1e-9))
    new.x = tree[parent].x + share * (x - tree[parent].x)
    new.y = tree[parent].y + share * (y - tree[parent].y)
    new.parent = 0 if is_clear(tree[0].x, tree[0].y, new.x, new.y, obstacles) else parent
    before = tree[new.parent]
    new.length = before.length + math.hypot(new.x - before.x, new.y - before.y)
    return bool(new.parent != parent or is_clear(before.x, before.y, new.x, new.y, obstacles))


@inner
def _nearest_node(tree: Records, size: int, x: float, y: float) -> int:
    nearest, least = 0, np.inf
    for node in range(size):
        dx, dy = tree[node].x - x, tree[node].y - y
        if dx * dx + dy * dy < least:
            nearest, least = node, dx * dx + dy * dy
    return nearest


@inner
def _shortened(tree: Records, end: int, obstacles: Records) -> Floats:
    """Return the branch from the root to `end`, going from each corner straight to the last node in clear view."""
    path = np.zeros((len(tree), 2))
    corners = 0
    here = 0
    while here != end:
        node = end
        while tree[node].parent != here and not is_clear(
            tree[here].x, tree[here].y, tree[node].x, tree[node].y, obstacles
        ):
            node = tree[node].parent
        path[corners, 0], path[corners, 1] = tree[node].x, tree[node].y
        corners += 1
        here = node
    return path[:corners]
