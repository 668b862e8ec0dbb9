"""The way round other robots and the ball, by either method, with bounded work."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, TypeAlias

import numpy as np

from basics.arrays import Floats
from soccer.geometry import Point
from strategy.potential_field import follow_field
from strategy.rrt import ITERATIONS, grow_tree, is_clear

Navigation: TypeAlias = Literal["potential_field", "rrt"]
Obstacle: TypeAlias = tuple[float, float, float]  # x, y and the radius that the robot's centre should keep out of

HORIZON = 3.0  # robots further away than this will have moved before we get there
LOOK_AHEAD = 0.7
CORNER_REACHED = 0.3


class Navigator:
    def __init__(self, method: Navigation, seed: int) -> None:
        self.method = method
        self._random = np.random.default_rng(seed)
        self._corners: tuple[Point, ...] = ()

    def plan(self, start: Point, goal: Point, obstacles: Iterable[Obstacle]) -> tuple[Point, ...]:
        """The points to pass after `start`; none when the straight way is clear."""
        near = _in_the_way(start, goal, obstacles)
        (x, y), (goal_x, goal_y) = start, goal
        if near is None or is_clear(x, y, goal_x, goal_y, near):
            self._corners = ()
            return ()
        if self.method == "potential_field":
            return _points(follow_field(x, y, goal_x, goal_y, near))
        # A new tree may pass an obstacle on its other side, so the last way stays while it is clear.
        kept = (*(corner for corner in self._corners if corner.distance_to(start) > CORNER_REACHED), goal)
        if not all(is_clear(a.x, a.y, b.x, b.y, near) for a, b in pairwise((start, *kept))):
            kept = _points(grow_tree(x, y, goal_x, goal_y, near, self._random.random((ITERATIONS, 2))))
        self._corners = kept[:-1]
        return kept


def steering_point(start: Point, path: tuple[Point, ...]) -> Point | None:
    """The point of `path` to walk at now."""
    return next((point for point in path if point.distance_to(start) >= LOOK_AHEAD), path[-1] if path else None)


def _in_the_way(start: Point, goal: Point, obstacles: Iterable[Obstacle]) -> Floats | None:
    """The obstacles nearby, each shrunk so that it holds neither the start nor the goal."""
    near = []
    start_x, start_y = start
    reach = min(HORIZON, start.distance_to(goal))
    for x, y, radius in obstacles:
        distance = math.hypot(x - start_x, y - start_y)
        if distance < reach + radius:
            near.append((x, y, min(radius, 0.98 * distance, 0.98 * math.hypot(x - goal.x, y - goal.y))))
    return np.array(near, float) if near else None


def _points(path: Floats) -> tuple[Point, ...]:
    return tuple([Point(x, y) for x, y in path.tolist()])
