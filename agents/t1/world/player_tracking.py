"""Follows the players of one team, in the team's frame. Sightings are exact, so only the speeds need smoothing."""

import math
from typing import NamedTuple

from agents.beliefs import Track
from basics.tuples import make
from soccer.geometry import Point

_SMOOTHING_SECONDS = 0.3  # about one stride, over which the head's sway cancels out
_COAST_SECONDS = 0.5  # an unseen player is taken to keep its speed for this long
_MAX_SPEED = 6.0  # m/s; a player that seems faster was moved by the referee
_FALLEN_HEAD_HEIGHT = 0.55  # m
_STILL = Point(0.0, 0.0)


class _Sighting(NamedTuple):
    time: float
    position: Point
    velocity: Point
    fallen: bool


class TeamTracker:
    def __init__(self) -> None:
        self._last: dict[int, _Sighting] = {}  # by shirt number

    def see(self, time: float, number: int, x: float, y: float, head_height: float | None) -> None:
        """Note a sighting. `head_height` is None if only a foot is in view, which tells neither speed nor posture."""
        last = self._last.get(number)
        fallen = last is not None and last.fallen
        if head_height is not None:
            fallen = head_height < _FALLEN_HEAD_HEIGHT
        velocity = _STILL
        if last is not None and 0 < (gap := time - last.time) < 2 * _COAST_SECONDS:
            velocity = last.velocity
            speed_x, speed_y = (x - last.position.x) / gap, (y - last.position.y) / gap
            if head_height is not None and math.hypot(speed_x, speed_y) < _MAX_SPEED:
                share = gap / (gap + _SMOOTHING_SECONDS)
                old_x, old_y = velocity
                velocity = make(Point, (old_x + share * (speed_x - old_x), old_y + share * (speed_y - old_y)))
        self._last[number] = make(_Sighting, (time, make(Point, (x, y)), velocity, fallen))

    def hear(self, time: float, number: int, position: Point, fallen: bool) -> None:
        """Note where a player says that it is. That is coarse, so it counts only while it is not seen."""
        last = self._last.get(number)
        if last is None or not 0 <= time - last.time < _COAST_SECONDS:
            self._last[number] = _Sighting(time, position, _STILL, fallen)

    def describe(self, time: float, memory: float) -> tuple[Track, ...]:
        """Return the players of whom there has been news in the last `memory` seconds."""
        tracks = []
        for number, (seen, (x, y), velocity, fallen) in sorted(self._last.items()):
            if 0 <= (age := time - seen) <= memory:
                coasted = min(age, _COAST_SECONDS)
                position = make(Point, (x + coasted * velocity.x, y + coasted * velocity.y))
                tracks.append(make(Track, (number, position, velocity, fallen, age)))
        return tuple(tracks)
