"""Where the players of one team are. Sightings are exact, so only the speeds need smoothing."""

import math
from typing import NamedTuple

from agents.beliefs import Track
from soccer.geometry import Point

_SPEED_MEMORY = 0.3  # s; about one stride, over which the head's sway cancels
_COAST = 0.5  # s for which an unseen player is taken to keep its speed
_FASTEST = 6.0  # m/s; a player that seems faster was moved by the referee
_FALLEN_HEAD = 0.55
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
        """`head_height` is None where only a foot is in view, which tells neither speed nor posture."""
        last, velocity = self._last.get(number), _STILL
        fallen = head_height < _FALLEN_HEAD if head_height is not None else last is not None and last.fallen
        if last is not None and 0 < (gap := time - last.time) < 2 * _COAST:
            velocity = last.velocity
            speed_x, speed_y = (x - last.position.x) / gap, (y - last.position.y) / gap
            if head_height is not None and math.hypot(speed_x, speed_y) < _FASTEST:
                share = gap / (gap + _SPEED_MEMORY)
                velocity = Point(
                    velocity.x + share * (speed_x - velocity.x), velocity.y + share * (speed_y - velocity.y)
                )
        self._last[number] = _Sighting(time, Point(x, y), velocity, fallen)

    def hear(self, time: float, number: int, position: Point, fallen: bool) -> None:
        """What a player says is coarse, so it counts only while we do not see it."""
        last = self._last.get(number)
        if last is None or not 0 <= time - last.time < _COAST:
            self._last[number] = _Sighting(time, position, _STILL, fallen)

    def describe(self, time: float, memory: float) -> tuple[Track, ...]:
        tracks = []
        for number, (seen, (x, y), velocity, fallen) in sorted(self._last.items()):
            if 0 <= (age := time - seen) <= memory:
                coasted = min(age, _COAST)
                position = Point(x + coasted * velocity.x, y + coasted * velocity.y)
                tracks.append(Track(number, position, velocity, fallen, age))
        return tuple(tracks)
