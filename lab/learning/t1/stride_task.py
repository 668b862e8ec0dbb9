"""What the T1's tasks share: robots on the periodic step, pushed about, and rewarded for keeping to their orders."""

from abc import abstractmethod

import numpy as np

from agents.t1.body import LEAST_UPRIGHT, LOWEST_PELVIS
from agents.t1.motion.posture import STANCE
from agents.t1.skills.stride import STRIDE, begin_stride
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from lab.learning.t1.robots import Robots
from lab.learning.task import Practice
from soccer.field import CYCLE

_PUSH, _LATE_REPLY = 3.0, 2.0  # the mean seconds between them
_PUSH_SPREAD = np.array([0.25, 0.25, 0.0, 0.5, 0.5, 0.5])  # of the torso's velocity and spin
_SMOOTHING = np.array([0.25, 0.2, 0.15])  # of the velocity that is judged, so that the sway within a step is not
_TALL = 0.48  # a lower pelvis is a crouch


class StrideTask(Practice):
    exploration = 0.2

    def __init__(self, robots: Robots) -> None:
        super().__init__(robots.count)
        self.robots, self.strides = robots, np.zeros(robots.count, STRIDE)
        self.targets = np.tile(STANCE, (robots.count, 1))
        self.velocity = np.zeros((robots.count, 3))  # forward, sideways, turning

    @abstractmethod
    def act(self, actions: Floats) -> None:
        """Write `targets`."""

    def begin(self, chosen: Ints) -> None:
        """Set off with either foot."""
        _begin(self.strides, chosen, self.rng.choice((-1.0, 1.0), len(chosen)))
        self.velocity[chosen] = 0.0

    def move(self, actions: Floats, exact: Bools | None = None) -> tuple[Floats, Bools]:
        """Act for a cycle. Returns the rewards for the gait, and who has fallen."""
        bodies, corrections = self.robots.bodies, self.strides["corrections"]
        heading_before, corrections_before = bodies["heading"].copy(), corrections.copy()
        self.act(actions)
        self.robots.cycle(self.targets, self.every(_LATE_REPLY), exact)
        turning = ((bodies["heading"] - heading_before + np.pi) % (2 * np.pi) - np.pi) / CYCLE
        self.velocity += _SMOOTHING * (np.column_stack([bodies["velocity"][:, :2], turning]) - self.velocity)
        up, height = bodies["rotation"][:, 2], bodies["pelvis"][:, 2]
        effort = 0.2 * np.mean(actions**2, axis=1) + 0.5 * np.mean((corrections - corrections_before) ** 2, axis=1)
        slouch = up[:, 0] ** 2 + 2 * up[:, 1] ** 2 + 2 * np.maximum(_TALL - height, 0.0)
        return self._obedience() - effort - slouch, (height < LOWEST_PELVIS) | (up[:, 2] < LEAST_UPRIGHT)

    def interrupt(self) -> Bools:
        pushed = self.every(_PUSH)
        self.push(np.flatnonzero(pushed))
        return pushed

    def every(self, seconds: float) -> Bools:
        """To whom a thing happens in this cycle that happens once in so many seconds."""
        return self.rng.random(self.count) < CYCLE / seconds

    def push(self, chosen: Ints) -> None:
        self.robots.speeds[chosen, :6] += self.rng.normal(0, self.difficulty * _PUSH_SPREAD, (len(chosen), 6))

    def _obedience(self) -> Floats:
        """Linear in the error, so that a robot far too slow still gains by speeding up. A peak rewards precision."""
        order = self.strides["order"]
        error = self.velocity - order
        miss, turning = np.hypot(error[:, 0], error[:, 1]), np.abs(error[:, 2])
        living = 1.2 + 0.25 * np.hypot(order[:, 0], order[:, 1]) + 0.1 * np.abs(order[:, 2])
        return np.asarray(living - 0.6 * miss - 0.3 * turning + 0.2 * np.exp(-4 * miss))


@kernel
def _begin(strides: Records, chosen: Ints, sides: Floats) -> None:
    for place, index in enumerate(chosen):
        begin_stride(strides[index], sides[place])
