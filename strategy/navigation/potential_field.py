"""Navigation by potential field (Khatib; ITAndroids 2016, 5.2)."""

import math

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import inner, kernel

STEP = 0.2  # m between two points of the path
STEPS = 16
SWIRL = 1.3  # how hard an obstacle ahead pushes sideways, relative to how hard it repels


@kernel
def follow_field(x: float, y: float, goal_x: float, goal_y: float, obstacles: Records, side: float) -> Floats:
    """Return the first `STEPS` points of the way that the field leads, as rows of x and y.

    The `obstacles` are passed on the left if `side` is 1, and on the right if it is -1.
    """
    path = np.zeros((STEPS, 2))
    for step in range(STEPS):
        if math.hypot(goal_x - x, goal_y - y) <= STEP:
            path[step, 0], path[step, 1] = goal_x, goal_y
            return path[: step + 1]
        direction = _direction(x, y, goal_x, goal_y, obstacles, side)
        x, y = x + STEP * math.cos(direction), y + STEP * math.sin(direction)
        path[step, 0], path[step, 1] = x, y
    return path


@inner
def _direction(x: float, y: float, goal_x: float, goal_y: float, obstacles: Records, side: float) -> float:
    """Return the direction of the sum of all forces at (x, y).

    At the distance d, the goal attracts with max(1, 1 / d), and each obstacle repels with (radius / d)^3. Obstacles
    ahead also push sideways, all to the same `side`. That leaves no local minimum in front of them.
    """
    goal_distance = math.hypot(goal_x - x, goal_y - y)
    ahead_x, ahead_y = (goal_x - x) / goal_distance, (goal_y - y) / goal_distance
    pull = max(1.0, 1.0 / goal_distance)
    force_x, force_y = pull * ahead_x, pull * ahead_y
    for n in range(len(obstacles)):
        dx, dy = obstacles[n].x - x, obstacles[n].y - y
        distance = math.sqrt(dx * dx + dy * dy) + 1e-6
        dx, dy = dx / distance, dy / distance
        ratio = obstacles[n].radius / distance
        push = ratio * ratio * ratio
        force_x, force_y = force_x - push * dx, force_y - push * dy
        if distance < goal_distance:
            swirl = side * SWIRL * push * max(dx * ahead_x + dy * ahead_y + 0.5, 0.0)
            force_x, force_y = force_x - swirl * dy, force_y + swirl * dx
    return math.atan2(force_y, force_x)
