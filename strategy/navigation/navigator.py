"""The one way round obstacles, for walking, for running and for the way to the ball.

RRT or the potential field plans a path from where the robot's momentum carries it, round the places where moving
robots will be by then (`foresight`). `collisions` then turns that path's first leg into a course.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from basics.arrays import Floats, Records
from basics.records import as_record
from soccer.competition import Charging
from soccer.geometry import Point
from strategy.navigation.collisions import MOVER, OBSTACLE, choose_course
from strategy.navigation.foresight import foresee
from strategy.navigation.potential_field import STEP, follow_field
from strategy.navigation.rrt import ITERATIONS, grow_tree, is_clear
from strategy.settings import NavigationSettings

Navigation: TypeAlias = Literal["potential_field", "rrt"]

_SIDE_HYSTERESIS = 0.5  # metres that the other way round must save
_CORNER_REACHED = 0.3
_FIELD_STEPS_AHEAD = 2
_NO_CHARGING = Charging(speed=0.4, near_ball=1.0, angle_off_ball=0.0)  # only for a careful walk, and what a duel is
_NOWHERE = Point(math.nan, math.nan)


class Obstacle(NamedTuple):
    x: float
    y: float
    speed_x: float
    speed_y: float
    radius: float  # that a path keeps from it
    contact: float  # the distance at which the robot touches it
    opponent: bool = False  # one that it is a foul to run into


class Mover(NamedTuple):
    position: Point
    velocity: Point
    top_speed: float  # on this way
    turn_rate: float
    reach: float = 0.0  # within which it touches the ball


class Course(NamedTuple):
    """How to move now."""

    direction: float  # on the field
    speed: float  # at most


class Route(NamedTuple):
    path: tuple[Point, ...] = ()  # the next points to pass; none when the straight way is clear
    course: Course | None = None  # None to go straight
    crowded: bool = False  # something moves near the way, so the route is soon out of date


_STRAIGHT = Route()


class Navigator:
    """It remembers on which side it is passing, since a robot that changes its mind runs into the obstacle."""

    def __init__(self, charging: Charging | None, seed: int) -> None:
        self._rule = charging or _NO_CHARGING
        self._random = np.random.default_rng(seed)
        self._corners: tuple[Point, ...] = ()
        self._side = self._turn = 0.0

    def configure(self, method: Navigation, settings: NavigationSettings) -> None:
        self._method, self._settings, self._record = method, settings, as_record(settings)

    def plan(self, mover: Mover, goal: Point, obstacles: Sequence[Obstacle], ball: Point | None = None) -> Route:
        """`ball` is where it lies, if the player is going to play it."""
        if not obstacles:
            self._corners, self._side = (), 0.0
            return _STRAIGHT
        here, velocity, *limits = mover
        own = *here, *velocity, *limits, *goal, *(ball or _NOWHERE), self._turn, self._rule.speed, self._rule.near_ball
        movers, rows = np.array([own], MOVER), np.array(obstacles, OBSTACLE)
        circles = rows.copy()
        x, y, nearest = foresee(movers, rows, circles, self._record)
        in_the_duel = ball is not None and here.distance_to(ball) < self._rule.near_ball
        path, ahead = ((), goal) if in_the_duel else self._path(Point(x, y), goal, circles)
        planned = here.bearing_to(ahead)
        self._turn, speed = choose_course(movers, planned, rows, self._record)
        if path or self._turn or speed < mover.top_speed:
            return Route(path, Course(planned + self._turn, speed), crowded=True)
        return Route(crowded=nearest < self._settings.foresight * velocity.length)

    def _path(self, start: Point, goal: Point, circles: Records) -> tuple[tuple[Point, ...], Point]:
        """With the point of it to head for."""
        if _in_view(start, goal, circles):
            self._corners, self._side = (), 0.0
            return (), goal
        by_field = self._method == "potential_field"
        path = self._by_field(start, goal, circles) if by_field else self._by_tree(start, goal, circles)
        return path, path[min(_FIELD_STEPS_AHEAD, len(path) - 1) if by_field else 0] if path else goal

    def _by_field(self, start: Point, goal: Point, circles: Records) -> tuple[Point, ...]:
        paths = {side: follow_field(start.x, start.y, goal.x, goal.y, circles, side) for side in (1.0, -1.0)}

        def length(side: float) -> float:
            whole = STEP * len(paths[side]) + math.dist(paths[side][-1].tolist(), goal)
            return whole - _SIDE_HYSTERESIS * (side == self._side)

        self._side = min(paths, key=length)
        return _points(paths[self._side])

    def _by_tree(self, start: Point, goal: Point, circles: Records) -> tuple[Point, ...]:
        """The last way, less the corners that are passed, while it is clear and no new one is much shorter."""
        path = (*self._corners, goal)
        while len(path) > 1 and (start.distance_to(path[0]) < _CORNER_REACHED or _in_view(start, path[1], circles)):
            path = path[1:]
        fresh = _points(grow_tree(start.x, start.y, goal.x, goal.y, circles, self._random.random((ITERATIONS, 2))))
        clear = all(_in_view(a, b, circles) for a, b in pairwise((start, *path)))
        if not clear or _length(start, *fresh, goal) < _length(start, *path) - _SIDE_HYSTERESIS:
            path = fresh
        self._corners = path[:-1]
        return path


def _in_view(start: Point, end: Point, circles: Records) -> bool:
    return is_clear(start.x, start.y, end.x, end.y, circles)


def _length(*points: Point) -> float:
    return sum(a.distance_to(b) for a, b in pairwise(points))


def _points(path: Floats) -> tuple[Point, ...]:
    return tuple(map(Point._make, path.tolist()))
