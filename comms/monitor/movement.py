"""Measures how far one robot runs, and notices its falls, from the monitor's snapshots.

The constants are for a NAO. Lengths and speeds are multiplied by `scale` for a larger robot on a larger field.
"""

import math

from comms.monitor.snapshot import PartPose
from soccer.geometry import Point

LEAST_STEP = 0.1  # m; a shorter move may be only the torso's sway
FASTEST_RUN = 4.0  # m/s; a faster robot was moved by the referee
_FALLEN = math.cos(math.radians(60))  # the z of the torso's up axis, below which the robot has fallen
_UPRIGHT = math.cos(math.radians(30))  # and above which it may stand again
_STANDING_HEIGHT = 0.25  # m, above which the torso of a robot that stands again must be


class Odometer:
    """Counts the distance that a robot runs, without its torso's sway and the referee's moving it."""

    def __init__(self, torso: PartPose, scale: float) -> None:
        self._last = torso.position[:2]
        self._counted_to = self._last  # where the last counted step ended
        self._scale = scale

    def run(self, torso: PartPose, seconds: float) -> float:
        """Return the metres run in the `seconds` since the last call. With 0, only start afresh from here."""
        last, self._last = self._last, torso.position[:2]
        moved_by_referee = math.dist(last, self._last) > FASTEST_RUN * self._scale * seconds
        step = math.dist(self._counted_to, self._last)
        is_a_step = step >= LEAST_STEP * self._scale
        if moved_by_referee or is_a_step:
            self._counted_to = self._last
        return step if is_a_step and not moved_by_referee else 0.0


class Balance:
    """Notices a robot's falls."""

    def __init__(self, torso: PartPose, scale: float) -> None:
        self._torso = torso
        self._before = torso  # one snapshot ago
        self._down = torso.up[2] < _FALLEN
        self._standing_height = _STANDING_HEIGHT * scale

    @property
    def place_before(self) -> Point:
        """Where the robot was one snapshot ago."""
        return Point(*self._before.position[:2])

    def falls(self, torso: PartPose) -> bool:
        """Return True once for each fall. The robot has to stand again before the next."""
        self._before, self._torso = self._torso, torso
        was_down = self._down
        standing = torso.up[2] > _UPRIGHT and torso.position[2] > self._standing_height
        self._down = not standing if was_down else torso.up[2] < _FALLEN
        return self._down and not was_down
