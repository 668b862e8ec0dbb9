"""An opponent for each robot. It is a column that walks at the ball or into the robot's way, and leans on the robot."""

import numpy as np

from basics.arrays import Floats, Ints
from lab.learning.t1.model import PARKED_RIVAL
from lab.learning.t1.robots import T1Robots
from lab.learning.vectors import from_polar, lengths_of
from soccer.field import CYCLE

_SPEED = 0.8  # m/s
_NEAREST = 0.35  # m. It stops so far from its goal.
_FIRST_DISTANCES = (0.5, 1.5)  # m from its goal
_SPREAD = 1.3  # rad. It comes from the side to which the ball should go, with this standard deviation.
_MEETING_SECONDS = 0.8  # One that gets in the way heads for where the robot will then be.
_CLEARANCE = 0.5  # m. None appears so near the robot.
_STAY_CYCLES = 130  # The robot cannot see it, and so might be blocked for ever.


class Rivals:
    def __init__(self, robots: T1Robots) -> None:
        self._robots = robots
        self._goals = np.zeros((robots.count, 2))
        self._cycles_left = np.zeros(robots.count, np.int64)

    def send(self, chosen: Ints) -> None:
        """Give a rival to each chosen robot, which has a ball."""
        robots = self._robots
        sides = robots.kick_heading[chosen] + robots.rng.normal(0, _SPREAD, len(chosen))
        self._start(chosen, robots.ball_position[chosen, :2], sides)

    def send_into_way(self, chosen: Ints) -> None:
        """Give each chosen robot a rival that comes from any side, and gets in its way."""
        robots = self._robots
        meetings = robots.position[chosen, :2] + _MEETING_SECONDS * robots.velocity[chosen, :2]
        self._start(chosen, meetings, robots.rng.uniform(-np.pi, np.pi, len(chosen)))

    def _start(self, chosen: Ints, goals: Floats, sides: Floats) -> None:
        """`sides` are the directions from the `goals` in which the rivals appear."""
        robots = self._robots
        self._goals[chosen] = goals
        places = goals + from_polar(sides, robots.rng.uniform(*_FIRST_DISTANCES, len(chosen)))
        robots.rivals[chosen, :2] = places
        self._cycles_left[chosen] = _STAY_CYCLES * (lengths_of(places - robots.position[chosen, :2]) > _CLEARANCE)

    def dismiss(self, chosen: Ints) -> None:
        self._cycles_left[chosen] = 0

    def step(self) -> None:
        """Move the rivals on by one cycle."""
        places = self._robots.rivals
        ways = self._goals - places[:, :2]
        distances = np.maximum(lengths_of(ways), _NEAREST)
        places[:, :2] += ways * (np.minimum(distances - _NEAREST, _SPEED * CYCLE) / distances)[:, None]
        self._cycles_left -= 1
        places[self._cycles_left < 0] = PARKED_RIVAL
