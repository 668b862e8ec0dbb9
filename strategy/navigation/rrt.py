"""Navigation by rapidly-exploring random tree (LaValle; ITAndroids 2017, 6.2)."""

import math

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import inner, kernel
from strategy.navigation.segments import nearest_on_segment

ITERATIONS = 100
GROWTH = 0.9
SAMPLING_MARGIN = 2.0  # metres round the start and the goal

_NODE = np.dtype([("x", "f8"), ("y", "f8"), ("parent", "i8"), ("length", "f8")])


@kernel
def is_clear(x: float, y: float, to_x: float, to_y: float, obstacles: Records) -> bool:
    """Whether the straight way keeps out of all `obstacles`."""
    for n in range(len(obstacles)):
        if nearest_on_segment(obstacles[n].x, obstacles[n].y, x, y, to_x, to_y)[1] < obstacles[n].radius:
            return False
    return True


@kernel
def grow_tree(x: float, y: float, goal_x: float, goal_y: float, obstacles: Records, samples: Floats) -> Floats:
    """The corners of the shortest way found to the goal, or else to the node nearest to it.

    The tree grows towards each of `samples` (n, 2, in [0, 1)), and a node with a clear view of the root hangs on that.
    """
    tree, size, shortest = np.zeros(len(samples) + 2, _NODE), 1, np.inf
    tree[0].x, tree[0].y = x, y
    end = tree[len(tree) - 1]
    end.x, end.y = goal_x, goal_y
    width, height = abs(goal_x - x) + 2 * SAMPLING_MARGIN, abs(goal_y - y) + 2 * SAMPLING_MARGIN
    for n in range(len(samples)):
        to_x, to_y = (x + goal_x) / 2 + (samples[n, 0] - 0.5) * width, (y + goal_y) / 2 + (samples[n, 1] - 0.5) * height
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
    """Fill the next node, a step from the nearest towards (x, y). Tells whether the step is clear."""
    parent, new = _nearest_node(tree, size, x, y), tree[size]
    share = min(1.0, GROWTH / (math.hypot(x - tree[parent].x, y - tree[parent].y) + 1e-9))
    new.x, new.y = tree[parent].x + share * (x - tree[parent].x), tree[parent].y + share * (y - tree[parent].y)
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
    """The branch from the root to `end`, going from each corner straight to the last node in clear view."""
    path, corners, here = np.zeros((len(tree), 2)), 0, 0
    while here != end:
        node = end
        while tree[node].parent != here and not is_clear(
            tree[here].x, tree[here].y, tree[node].x, tree[node].y, obstacles
        ):
            node = tree[node].parent
        path[corners, 0], path[corners, 1] = tree[node].x, tree[node].y
        corners, here = corners + 1, node
    return path[:corners]
