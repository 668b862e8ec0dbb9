"""Takes samples from a match: a `Race` whenever a loose ball is won, and a `Possession` at every touch."""

import math
from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

import numpy as np

from basics.arrays import Records
from comms.monitor.events import EventFinder, Kind, is_open
from comms.monitor.snapshot import Snapshot
from comms.monitor.touches import LEAST_CHANGE, Interval, Shirt, scale_of, toucher, unexplained_change
from soccer.competition import GOALKEEPER, Competition
from soccer.geometry import Point
from soccer.play_modes import Side
from strategy.race import RUNNER
from strategy.settings import Settings

_SHORTEST_INTERVAL = 0.15  # seconds over which velocities are taken
_LOOSE_SPEED = 1.0  # m/s; a slower ball is still at its player's feet
_TOP_SPEED_QUANTILE = 0.98  # the quantile of a team's speeds that is taken for its top speed
_MAX_SPEED = 6.0  # m/s; a faster robot was moved by the referee
_UPRIGHT = 0.5  # the cosine of the largest tilt at which a torso counts as upright


class Race(NamedTuple):
    """Both teams' players as the ball came loose, in the world frame. A runner's top speed is that of its team."""

    resting_place: Point  # where the ball would have stopped
    left: Records
    right: Records
    left_won: bool


class Possession(NamedTuple):
    """One touch of the ball, in the frame of the team that touched it, and the next goal after it."""

    ball: Point
    time: float
    next_goal: float  # 1 for a goal of that team, -1 for one against it, and 0 if there was none
    goal_time: float  # infinite if there was none


class _FinishedRace(NamedTuple):
    interval: Interval
    winner: Side


def samples_of(
    snapshots: Iterable[Snapshot], competition: Competition, settings: Settings
) -> tuple[list[Race], list[Possession]]:
    """Return the races and the possessions in one match."""
    watcher = _Watcher(competition)
    for snapshot in snapshots:
        watcher.add(snapshot)
    return watcher.races(settings), watcher.possessions()


class _Watcher:
    def __init__(self, competition: Competition) -> None:
        self._finder = EventFinder(competition)
        self._field = competition.field
        self._before: Snapshot | None = None
        self._velocity = Point(0.0, 0.0)  # the ball's, in the last interval
        self._open_race: Interval | None = None  # the interval in which the ball came loose, until somebody touches it
        self._races: list[_FinishedRace] = []
        self._touches: list[tuple[float, Side, Point]] = []  # the time, the team, and the ball in that team's frame
        self._goals: list[tuple[float, Side]] = []
        # The measured time constants, in which a rolling ball slows to 1/e of its speed.
        self._rolling_seconds: list[float] = []
        self._speeds: dict[Side, list[float]] = {side: [] for side in Side}

    def add(self, snapshot: Snapshot) -> None:
        self._goals += [(event.time, event.side) for event in self._finder.add(snapshot) if event.kind is Kind.GOAL]
        before = self._before or snapshot
        seconds = snapshot.game.time - before.game.time
        if 0 < seconds < _SHORTEST_INTERVAL:
            return
        self._before = snapshot
        if (
            0 < seconds < 1
            and is_open(before.game.mode)
            and is_open(snapshot.game.mode)
            and self._finder.on_left is Side.LEFT
        ):
            self._follow(Interval(before, snapshot, seconds))
        else:
            self._open_race = None
            self._velocity = Point(0.0, 0.0)

    def races(self, settings: Settings) -> list[Race]:
        if not self._races or not all(self._speeds.values()):
            return []
        top_speeds = {side: float(np.quantile(speeds, _TOP_SPEED_QUANTILE)) for side, speeds in self._speeds.items()}
        time_constant = median(self._rolling_seconds)
        races = []
        for interval, winner in self._races:
            velocity = interval.ball_velocity
            x, y = interval.start
            # A ball that slows exponentially rolls as far as this many seconds at the interval's mean velocity.
            ahead = interval.seconds / (1 - math.exp(-interval.seconds / time_constant))
            rest = self._field.nearest_inside(Point(x + ahead * velocity.x, y + ahead * velocity.y))
            left, right = (_runners(interval, side, top_speeds[side], settings) for side in Side)
            races.append(Race(rest, left, right, winner is Side.LEFT))
        return races

    def possessions(self) -> list[Possession]:
        found = []
        for time, side, ball in self._touches:
            when, scorers = next(((at, by) for at, by in self._goals if at >= time), (math.inf, None))
            next_goal = 0.0
            if scorers is not None:
                next_goal = 1.0 if scorers is side else -1.0
            found.append(Possession(ball, time, next_goal, when))
        return found

    def _follow(self, interval: Interval) -> None:
        """Take in one interval of open play, in which the ball either rolled freely or was touched."""
        before = self._velocity
        now = self._velocity = interval.ball_velocity
        for shirt, velocity in _velocities(interval).items():
            self._speeds[shirt.side].append(velocity.length)
        if unexplained_change(before, interval) < LEAST_CHANGE:
            if _LOOSE_SPEED < now.length < before.length:
                self._rolling_seconds.append(interval.seconds / math.log(before.length / now.length))
                self._open_race = self._open_race or interval
        elif robot := toucher(before, interval, scale_of(self._field)):
            x, y = interval.start
            sign = robot.side.sign
            self._touches.append((interval.before.game.time, robot.side, Point(sign * x, sign * y)))
            if self._open_race:
                self._races.append(_FinishedRace(self._open_race, robot.side))
            self._open_race = None


def _velocities(interval: Interval) -> dict[Shirt, Point]:
    """Return each robot's mean velocity over the interval, or 0 if the referee moved it."""
    places = {Shirt(robot.side, robot.number): robot.torso.position for robot in interval.before.robots}
    velocities = {}
    for robot in interval.after.robots:
        shirt = Shirt(robot.side, robot.number)
        x, y, _ = robot.torso.position
        from_x, from_y, _ = places.get(shirt, robot.torso.position)
        velocity = Point((x - from_x) / interval.seconds, (y - from_y) / interval.seconds)
        velocities[shirt] = velocity if velocity.length < _MAX_SPEED else Point(0.0, 0.0)
    return velocities


def _runners(interval: Interval, side: Side, top_speed: float, settings: Settings) -> Records:
    """Return one team's players in the form that `strategy.race` takes."""
    velocities = _velocities(interval)
    rows = []
    for robot in interval.after.robots:
        if robot.side is side:
            fallen = robot.torso.up[2] < _UPRIGHT
            is_keeper = robot.number == GOALKEEPER
            delay = settings.hero.fallen * fallen + settings.race.keeper_delay * is_keeper
            velocity = velocities[Shirt(side, robot.number)]
            rows.append((robot.number, *robot.torso.position[:2], *velocity, max(top_speed, 0.1), delay, 0.0))
    return np.array(rows, RUNNER)
