"""The one way round obstacles, for walking, for running and for the way to the ball.

RRT or the potential field plans a path from where the robot's momentum carries it, round the places where moving
robots will be by then. `strategy.navigation.collisions` then turns that path's first leg into a course.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from basics.arrays import Floats, Records
from basics.records import as_record
from soccer.competition import Charging
from soccer.geometry import Point
from strategy.navigation.collisions import MOVER, OBSTACLE, choose_course
from strategy.navigation.potential_field import STEP, follow_field
from strategy.navigation.rrt import ITERATIONS, grow_tree, is_clear
from strategy.settings import NavigationSettings

Navigation: TypeAlias = Literal["potential_field", "rrt"]

_SIDE_HYSTERESIS = 0.5  # metres that the other way round must save
_CORNER_REACHED = 0.3
_FIELD_STEPS_AHEAD = 2
_IN_THE_DUEL = 1.0  # metres from the ball, where there is no room for a path
_NO_CHARGING = Charging(speed=0.4, near_ball=1.0, angle_off_ball=0.0)  # only for a careful walk, and what a duel is
_NOWHERE = Point(math.nan, math.nan)


class Obstacle(NamedTuple):
    position: Point
    velocity: Point
    room: float  # that a path keeps from it
    contact: float  # the distance at which the robot touches it
    opponent: bool = False  # a standing one, which it is a foul to run into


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


class Navigator:
    """It remembers on which side it is passing, since a robot that changes its mind runs into the obstacle."""

    def __init__(self, charging: Charging | None, seed: int) -> None:
        self._charging = charging
        self._random = np.random.default_rng(seed)
        self._corners: tuple[Point, ...] = ()
        self._side = self._turn = 0.0

    def configure(self, method: Navigation, settings: NavigationSettings) -> None:
        self._method, self._settings, self._record = method, settings, as_record(settings)

    def plan(self, mover: Mover, goal: Point, obstacles: Iterable[Obstacle], ball: Point | None = None) -> Route:
        """`ball` is where it lies, if the player is going to play it."""
        here, distance = mover.position, mover.position.distance_to(goal)
        speed = mover.velocity.length
        reach = max(min(self._settings.horizon, distance), speed * self._settings.foresight)
        near = [each for each in obstacles if self._may_meet(here, each, reach)]
        if not near:
            self._corners, self._side = (), 0.0
            return Route()
        path = () if ball and distance < _IN_THE_DUEL else self._path(mover, goal, near, ball is not None)
        ahead = (
            path[min(_FIELD_STEPS_AHEAD, len(path) - 1) if self._method == "potential_field" else 0] if path else goal
        )
        planned = here.bearing_to(ahead)
        course = self._course(mover, planned, distance, near, ball or _NOWHERE)
        straight = not path and course == (planned, mover.top_speed)
        return Route(path, None if straight else course, crowded=speed > 1.0 or not straight)

    def _may_meet(self, here: Point, obstacle: Obstacle, reach: float) -> bool:
        return (
            here.distance_to(obstacle.position)
            < reach + obstacle.room + obstacle.velocity.length * self._settings.foresight
        )

    def _path(self, mover: Mover, goal: Point, near: list[Obstacle], duel: bool) -> tuple[Point, ...]:
        """It starts where the robot will be after half a radian of its turning circle."""
        (x, y), (speed_x, speed_y) = mover.position, mover.velocity
        seconds = min(0.5 / mover.turn_rate, 0.5 * mover.position.distance_to(goal) / mover.top_speed)
        start = Point(x + seconds * speed_x, y + seconds * speed_y)
        circles = np.array([self._circle(each, mover, start, goal, duel) for each in near], OBSTACLE)
        if _in_view(start, goal, circles):
            self._corners, self._side = (), 0.0
            return ()
        return (self._by_field if self._method == "potential_field" else self._by_tree)(start, goal, circles)

    def _circle(self, obstacle: Obstacle, mover: Mover, start: Point, goal: Point, duel: bool) -> tuple[float, ...]:
        """Where the obstacle will be when the robot gets to it, shrunk so that it holds neither start nor goal.

        One that runs away is not in the way. Nor can one that is at the ball be gone round: that duel is left to the
        choice of course.
        """
        (x, y), (speed_x, speed_y), room, _, _ = obstacle
        distance, bearing = mover.position.distance_to(obstacle.position), mover.position.bearing_to(obstacle.position)
        closing = mover.top_speed - speed_x * math.cos(bearing) - speed_y * math.sin(bearing)
        if closing < 0.4 * mover.top_speed:
            return x, y, 0.0, 0.0, 0.0, 0.0, 0.0
        seconds = min(distance / closing, self._settings.foresight)
        centre = Point(x + seconds * speed_x, y + seconds * speed_y)
        to_goal = centre.distance_to(goal)
        radius = 0.0 if duel and to_goal < room else min(room, 0.98 * centre.distance_to(start), 0.98 * to_goal)
        return *centre, 0.0, 0.0, radius, 0.0, 0.0

    def _course(self, mover: Mover, planned: float, distance: float, near: list[Obstacle], ball: Point) -> Course:
        rule, judged = self._charging or _NO_CHARGING, self._charging is not None
        seconds = distance / max(mover.velocity.length, mover.top_speed / 2)
        first = all(
            each.position.distance_to(ball) > mover.position.distance_to(ball) for each in near if each.opponent
        )
        motion = *mover.position, *mover.velocity, mover.top_speed, mover.turn_rate, seconds
        own = *motion, *ball, mover.reach * first, self._turn, rule.speed, rule.near_ball
        rows = [(*at, *velocity, room, contact, opponent and judged) for at, velocity, room, contact, opponent in near]
        self._turn, speed = choose_course(np.array([own], MOVER), planned, np.array(rows, OBSTACLE), self._record)
        return Course(planned + self._turn, speed)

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
