"""What throws a running NAO off balance in a match: pushes, the referee, its own head, and other robots."""

import numpy as np

from basics.arrays import Ints
from lab.learning.nao.robots import standing
from lab.learning.nao.task import NaoTask
from lab.learning.vectors import angles_of, lengths_of, turned

_PUSH_SPEED = 0.12  # m/s, as a standard deviation
_SHOVE_SPEED = 0.3  # m/s. This is the same for the hard pushes.
_SHOVE_SHARE = 0.25  # of pushes
_LIFT_SHARE = 0.1  # of pushes, in which a referee moves the robot
_HIGHEST_LIFT = 0.08  # m

_GLANCE_SECONDS = 1.0  # The mean time between two turns of the head.
_NECK_LOWEST = (-2.0, -0.8)  # rad: yaw and pitch
_NECK_HIGHEST = (2.0, 0.1)

_BUMP_AHEAD = 0.5  # m from the runner to the robot that it will brush
_BUMP_ASIDE = (0.17, 0.3)  # m from the runner's line. Any nearer, and the fall could not be helped.
_BUMP_OVER = 1.0  # m. A robot that is further away than this is taken off the field.


class Disturbances:
    def __init__(self, task: NaoTask) -> None:
        self._task = task
        self._robots = task.robots
        self._rival = standing(task.robots.robot_type)

    def push(self, seconds: float, spin_per_speed: float) -> Ints:
        """Push each robot once in so many seconds, and return those that were pushed now."""
        rng = self._task.rng
        pushed = self._task.every(seconds)
        if len(pushed) == 0:
            return pushed
        is_shove = rng.random((len(pushed), 1)) < _SHOVE_SHARE
        strength = self._task.difficulty * np.where(is_shove, _SHOVE_SPEED, _PUSH_SPEED)
        self._robots.push(pushed, rng.normal(0, strength, (len(pushed), 2)))
        if spin_per_speed > 0:
            self._robots.spin(pushed, rng.normal(0, spin_per_speed * strength, (len(pushed), 3)))
        lifted = pushed[rng.random(len(pushed)) < _LIFT_SHARE * self._task.difficulty]
        self._robots.lift(lifted, rng.uniform(0, _HIGHEST_LIFT, len(lifted)))
        return pushed

    def glance(self) -> None:
        """Turn some heads. The shipped skills leave the neck's targets as they are."""
        glancing = self._task.every(_GLANCE_SECONDS)
        self._robots.senses.targets[glancing, :2] = self._task.rng.uniform(
            _NECK_LOWEST, _NECK_HIGHEST, (len(glancing), 2)
        )

    def bump(self, rate: float) -> None:
        """Stand another robot half in the way, `rate` times a second. The network cannot see it."""
        robots = self._robots
        gaps = lengths_of(robots.rival_position - robots.position)
        robots.remove_rival(np.flatnonzero((gaps > _BUMP_OVER) & ~robots.senses.knows_ball))
        chosen = self._task.every(1 / rate)
        chosen = chosen[np.isnan(gaps[chosen]) & (robots.senses.kick_length[chosen] == 0)]
        if len(chosen) == 0:
            return
        aside = self._task.rng.uniform(*_BUMP_ASIDE, len(chosen)) * self._task.rng.choice((-1, 1), len(chosen))
        offsets = turned(
            np.column_stack([np.full(len(chosen), _BUMP_AHEAD), aside]), angles_of(robots.velocity[chosen])
        )
        robots.place_rival(chosen, self._rival, robots.position[chosen, :2] + offsets)
