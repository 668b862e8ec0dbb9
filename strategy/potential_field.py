"""Navigation by potential field (Khatib; ITAndroids 2016, 5.2)."""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner, kernel

STEP = 0.2
STEPS = 16
SWIRL = 1.0


@kernel
def follow_field(x: float, y: float, goal_x: float, goal_y: float, obstacles: Floats) -> Floats:
    """The first `STEPS` points of the way that the field leads. `obstacles` has rows of (x, y, radius)."""
    path = np.zeros((STEPS, 2))
    for step in range(STEPS):
        if math.hypot(goal_x - x, goal_y - y) <= STEP:
            path[step, 0], path[step, 1] = goal_x, goal_y
            return path[: step + 1]
        direction = _direction(x, y, goal_x, goal_y, obstacles)
        x, y = x + STEP * math.cos(direction), y + STEP * math.sin(direction)
        path[step, 0], path[step, 1] = x, y
    return path


@inner
def _direction(x: float, y: float, goal_x: float, goal_y: float, obstacles: Floats) -> float:
    """atan2(Vy, Vx), where the goal attracts with V = k / d and each obstacle repels with V = (radius / d)^3.

    The goal's k is its distance, but at least 1, so that a far goal still pulls. Obstacles ahead also push sideways,
    all to the side that is the shorter way round the strongest. That leaves no minimum in front of them.
    """
    goal_distance = math.hypot(goal_x - x, goal_y - y)
    ahead_x, ahead_y = (goal_x - x) / goal_distance, (goal_y - y) / goal_distance
    pull = max(1.0, 1.0 / goal_distance)
    vx, vy = pull * ahead_x, pull * ahead_y
    swirl_x, swirl_y, strongest, side = 0.0, 0.0, 0.0, 1.0
    for n in range(len(obstacles)):
        dx, dy = obstacles[n, 0] - x, obstacles[n, 1] - y
        distance = math.sqrt(dx * dx + dy * dy) + 1e-6
        dx, dy, ratio = dx / distance, dy / distance, obstacles[n, 2] / distance
        push = ratio * ratio * ratio
        vx, vy = vx - push * dx, vy - push * dy
        blocking = push * (dx * ahead_x + dy * ahead_y)
        if blocking > 0 and distance < goal_distance:
            swirl_x, swirl_y = swirl_x - blocking * dy, swirl_y + blocking * dx
            if blocking > strongest:
                strongest, side = blocking, -1.0 if ahead_x * dy - ahead_y * dx > 0 else 1.0
    return math.atan2(vy + side * SWIRL * swirl_y, vx + side * SWIRL * swirl_x)
