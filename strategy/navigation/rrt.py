"""Navigation by rapidly-exploring random tree (LaValle; ITAndroids 2017, 6.2)."""

import math

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import inner, kernel
from strategy.navigation.segments import nearest_on_segment

ITERATIONS = 120
GROWTH = 0.6
SAMPLING_MARGIN = 2.5  # metres round the start and the goal

_NODE = np.dtype([("x", "f8"), ("y", "f8"), ("parent", "i8")])


@kernel
def is_clear(x: float, y: float, to_x: float, to_y: float, obstacles: Records) -> bool:
    """Whether the straight way keeps out of all `obstacles`."""
    for n in range(len(obstacles)):
        if nearest_on_segment(obstacles[n].x, obstacles[n].y, x, y, to_x, to_y)[1] < obstacles[n].radius:
            return False
    return True


@kernel
def grow_tree(x: float, y: float, goal_x: float, goal_y: float, obstacles: Records, samples: Floats) -> Floats:
    """The corners of a way to the goal; or, once `samples` (n, 2, in [0, 1)) run out, to the node nearest to it."""
    tree = np.zeros(len(samples) + 2, _NODE)
    tree[0].x, tree[0].y, size = x, y, 1
    width, height = abs(goal_x - x) + 2 * SAMPLING_MARGIN, abs(goal_y - y) + 2 * SAMPLING_MARGIN
    for n in range(len(samples)):
        to_x = (x + goal_x) / 2 + (samples[n, 0] - 0.5) * width
        to_y = (y + goal_y) / 2 + (samples[n, 1] - 0.5) * height
        parent = _nearest_node(tree, size, to_x, to_y)
        from_x, from_y = tree[parent].x, tree[parent].y
        share = min(1.0, GROWTH / (math.hypot(to_x - from_x, to_y - from_y) + 1e-9))
        new_x, new_y = from_x + share * (to_x - from_x), from_y + share * (to_y - from_y)
        if is_clear(from_x, from_y, new_x, new_y, obstacles):
            tree[size].x, tree[size].y, tree[size].parent = new_x, new_y, parent
            size += 1
            if is_clear(new_x, new_y, goal_x, goal_y, obstacles):
                tree[size].x, tree[size].y, tree[size].parent = goal_x, goal_y, size - 1
                size += 1
                break
    return _shortened(tree, _nearest_node(tree, size, goal_x, goal_y), obstacles)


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
