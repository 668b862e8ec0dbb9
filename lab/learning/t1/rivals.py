"""An opponent for each robot to contest the ball with. It is a column that walks at the ball and leans on the robot."""

import numpy as np

from basics.arrays import Ints
from lab.learning.t1.model import PARKED_RIVAL
from lab.learning.t1.robots import T1Robots
from lab.learning.vectors import from_polar, lengths_of
from soccer.field import CYCLE

_SPEED = 0.8  # m/s
_NEAREST = 0.35  # m. It stops so far from the ball.
_FIRST_DISTANCES = (0.5, 1.5)  # m from the ball
_SPREAD = 1.3  # rad. It comes from the side to which the ball should go, with this standard deviation.
_CLEARANCE = 0.5  # m. None appears so near the robot.
_STAY_CYCLES = 130  # The robot cannot see it, and so might be blocked for ever.


class Rivals:
    def __init__(self, robots: T1Robots) -> None:
        self._robots = robots
        self._balls = np.zeros((robots.count, 2))  # Where each ball lay when its rival came.
        self._cycles_left = np.zeros(robots.count, np.int64)

    def send(self, chosen: Ints) -> None:
        """Give a rival to each chosen robot, which has a ball."""
        robots = self._robots
        sides = robots.kick_heading[chosen] + robots.rng.normal(0, _SPREAD, len(chosen))
        self._balls[chosen] = robots.ball_position[chosen, :2]
        places = self._balls[chosen] + from_polar(sides, robots.rng.uniform(*_FIRST_DISTANCES, len(chosen)))
        robots.rivals[chosen, :2] = places
        self._cycles_left[chosen] = _STAY_CYCLES * (lengths_of(places - robots.position[chosen, :2]) > _CLEARANCE)

    def dismiss(self, chosen: Ints) -> None:
        self._cycles_left[chosen] = 0

    def step(self) -> None:
        """Move the rivals on by one cycle."""
        places = self._robots.rivals
        ways = self._balls - places[:, :2]
        distances = np.maximum(lengths_of(ways), _NEAREST)
        places[:, :2] += ways * (np.minimum(distances - _NEAREST, _SPEED * CYCLE) / distances)[:, None]
        self._cycles_left -= 1
        places[self._cycles_left < 0] = PARKED_RIVAL
