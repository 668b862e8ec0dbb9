"""The way round obstacles, for walking, for running and for the way to the ball.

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
_CORNER_REACHED = 0.3  # m
_FIELD_STEPS_AHEAD = 2  # the robot heads for this point of the potential field's path
# Where the referee has no rule against charging, a robot keeps to this one, since a charge would fell it too.
_NO_CHARGING = Charging(speed=0.4, near_ball=1.0, angle_off_ball=0.0)
_NOWHERE = Point(math.nan, math.nan)
_STILL = Point(0.0, 0.0)


class Obstacle(NamedTuple):
    """A robot, the ball or a post. Metres and m/s, on the field."""

    x: float
    y: float
    speed_x: float
    speed_y: float
    radius: float  # the distance that a path keeps from it
    contact: float  # the distance at which the robot touches it
    opponent: bool = False  # an upright one, to which the robot gives way unless it is first to the ball


class Mover(NamedTuple):
    """The robot that is finding its way."""

    position: Point
    velocity: Point
    top_speed: float  # m/s, on this way
    turn_rate: float  # rad/s
    reach: float = 0.0  # m within which it touches the ball


class Course(NamedTuple):
    """How to move now."""

    direction: float  # rad, on the field
    speed: float  # m/s, at most


class Route(NamedTuple):
    """The navigator's answer."""

    path: tuple[Point, ...] = ()  # the next points to pass; none when the straight way is clear
    course: Course | None = None  # None to go straight
    crowded: bool = False  # something moves near the way, so the route is soon out of date


_STRAIGHT = Route()


class Navigator:
    """It remembers on which side it is passing, since a robot that changes its mind runs into the obstacle."""

    def __init__(self, charging: Charging | None, seed: int) -> None:
        self._rule = charging or _NO_CHARGING
        self._random = np.random.default_rng(seed)
        self._corners: tuple[Point, ...] = ()  # of the last path by RRT
        self._side = 0.0  # of the last path by potential field: 1 for left, -1 for right, 0 for none
        self._turn = 0.0  # rad by which the last course left its path
        self._is_giving_way = False  # the last course left its path, or slowed down

    def configure(self, method: Navigation, settings: NavigationSettings) -> None:
        self._method = method
        self._settings = settings
        self._record = as_record(settings)

    def plan(
        self, mover: Mover, goal: Point, obstacles: Sequence[Obstacle], ball: Point | None = None, roll: Point = _STILL
    ) -> Route:
        """Return the route to `goal`.

        `ball` is where the player will play the ball, or None if it will not. The ball has yet to `roll` to there.
        """
        if not obstacles:
            self._corners, self._side = (), 0.0
            return _STRAIGHT
        here = mover.position
        movers = self._as_record(mover, goal, ball or _NOWHERE, roll)
        records = np.array(obstacles, OBSTACLE)
        circles = records.copy()
        start_x, start_y, nearest = foresee(movers, records, circles, self._record)
        in_duel = ball is not None and here.distance_to(ball) < self._settings.duel_within
        path = () if in_duel else self._path(Point(start_x, start_y), goal, circles)
        planned = here.bearing_to(self._point_ahead(path) if path else goal)
        self._turn, speed = choose_course(movers, planned, records, self._record)
        self._is_giving_way = self._turn != 0 or speed < mover.top_speed
        if path or self._is_giving_way:
            return Route(path, Course(planned + self._turn, speed), crowded=True)
        return Route(crowded=nearest < self._settings.foresight * mover.velocity.length)

    def _as_record(self, mover: Mover, goal: Point, ball: Point, roll: Point) -> Records:
        """Return an array of one `MOVER`, for the kernels."""
        position, velocity, *limits = mover
        rule = self._rule.speed, self._rule.near_ball, self._rule.angle_off_ball
        last_course = self._turn, self._is_giving_way
        return np.array([(*position, *velocity, *limits, *goal, *ball, *roll, *last_course, *rule)], MOVER)

    def _path(self, start: Point, goal: Point, circles: Records) -> tuple[Point, ...]:
        """Return the points to pass, or none if the straight way is clear."""
        if _in_view(start, goal, circles):
            self._corners, self._side = (), 0.0
            return ()
        if self._method == "potential_field":
            return self._by_field(start, goal, circles)
        return self._by_tree(start, goal, circles)

    def _point_ahead(self, path: tuple[Point, ...]) -> Point:
        return path[min(_FIELD_STEPS_AHEAD, len(path) - 1)] if self._method == "potential_field" else path[0]

    def _by_field(self, start: Point, goal: Point, circles: Records) -> tuple[Point, ...]:
        """Follow the potential field round either side, and return the shorter way."""
        paths = {side: follow_field(start.x, start.y, goal.x, goal.y, circles, side) for side in (1.0, -1.0)}

        def length(side: float) -> float:
            whole = STEP * len(paths[side]) + math.dist(paths[side][-1].tolist(), goal)
            return whole - _SIDE_HYSTERESIS * (side == self._side)

        self._side = min(paths, key=length)
        return _points(paths[self._side])

    def _by_tree(self, start: Point, goal: Point, circles: Records) -> tuple[Point, ...]:
        """Return what is left of the last way, as long as that is clear and a new tree finds none much shorter."""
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
