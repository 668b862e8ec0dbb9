"""One robot's distance run and its falls."""

import math

from comms.monitor.snapshot import PartPose

LEAST_STEP = 0.1  # metres; the torso's sway is less
FASTEST_RUN = 4.0  # m/s; a faster robot was moved by the referee
_FALLEN = math.cos(math.radians(60))
_UPRIGHT = math.cos(math.radians(30))
_STANDING_HEIGHT = 0.25


class Movement:
    def __init__(self, torso: PartPose) -> None:
        self._counted_to = self._last = torso.position[:2]
        self._down = torso.up[2] < _FALLEN

    def run(self, torso: PartPose, seconds: float) -> float:
        """The metres to add. With 0 seconds, the robot only starts afresh from where it is."""
        last, self._last = self._last, torso.position[:2]
        moved_by_referee = math.dist(last, self._last) > FASTEST_RUN * seconds
        step = math.dist(self._counted_to, self._last)
        if moved_by_referee or step >= LEAST_STEP:
            self._counted_to = self._last
        return 0.0 if moved_by_referee or step < LEAST_STEP else step

    def falls(self, torso: PartPose) -> bool:
        """True once per fall: the robot has to stand again before the next."""
        was_down, standing = self._down, torso.up[2] > _UPRIGHT and torso.position[2] > _STANDING_HEIGHT
        self._down = not standing if was_down else torso.up[2] < _FALLEN
        return self._down and not was_down
