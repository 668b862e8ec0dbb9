"""The way round other robots and the ball, by either method, with bounded work."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from basics.arrays import Floats
from soccer.geometry import Point
from strategy.navigation.potential_field import STEP, follow_field
from strategy.navigation.rrt import ITERATIONS, grow_tree, is_clear

Navigation: TypeAlias = Literal["potential_field", "rrt"]
Obstacle: TypeAlias = tuple[float, float, float]  # x, y and the radius that the robot's centre should keep out of

HORIZON = 3.0  # robots further away than this will have moved before we get there
LOOK_AHEAD = 0.7
SIDE_HYSTERESIS = 0.5  # metres that the other way round must save
CORNER_REACHED = 0.15


class Route(NamedTuple):
    path: tuple[Point, ...]  # the next points to pass; none when the straight way is clear
    via: Point | None  # the direction to walk in now, as a point a little way ahead


STRAIGHT = Route((), None)


class Navigator:
    """It remembers on which side it is passing, since a robot that changes its mind walks into the obstacle."""

    def __init__(self, method: Navigation, seed: int) -> None:
        self.method = method
        self._random = np.random.default_rng(seed)
        self._corners: tuple[Point, ...] = ()
        self._side = 0.0

    def plan(self, start: Point, goal: Point, obstacles: Iterable[Obstacle]) -> Route:
        near = _in_the_way(start, goal, obstacles)
        if near is None or _in_view(start, goal, near):
            self._corners, self._side = (), 0.0
            return STRAIGHT
        by_field = self.method == "potential_field"
        path = self._by_field(start, goal, near) if by_field else self._by_tree(start, goal, near)
        if not path:
            return STRAIGHT
        ahead = path[min(1, len(path) - 1)] if by_field else path[0]
        return Route(path, start.moved(start.bearing_to(ahead), min(LOOK_AHEAD, start.distance_to(goal))))

    def _by_field(self, start: Point, goal: Point, near: Floats) -> tuple[Point, ...]:
        paths = {side: follow_field(start.x, start.y, goal.x, goal.y, near, side) for side in (1.0, -1.0)}

        def length(side: float) -> float:
            whole = STEP * len(paths[side]) + math.dist(paths[side][-1].tolist(), goal)
            return whole - SIDE_HYSTERESIS * (side == self._side)

        self._side = min(paths, key=length)
        return _points(paths[self._side])

    def _by_tree(self, start: Point, goal: Point, near: Floats) -> tuple[Point, ...]:
        """The last way, less the corners that are passed, for as long as it stays clear."""
        path = (*self._corners, goal)
        while len(path) > 1 and (start.distance_to(path[0]) < CORNER_REACHED or _in_view(start, path[1], near)):
            path = path[1:]
        if not all(_in_view(a, b, near) for a, b in pairwise((start, *path))):
            path = _points(grow_tree(start.x, start.y, goal.x, goal.y, near, self._random.random((ITERATIONS, 2))))
        self._corners = path[:-1]
        return path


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


def _in_view(start: Point, end: Point, near: Floats) -> bool:
    return is_clear(start.x, start.y, end.x, end.y, near)


def _points(path: Floats) -> tuple[Point, ...]:
    return tuple(map(Point._make, path.tolist()))
