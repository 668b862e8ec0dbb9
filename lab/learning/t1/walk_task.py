"""Learning to walk and run at an ordered velocity, through pushes, and out of the crouch that ends a get-up."""

import numpy as np

from agents.t1.motion.posture import STANCE
from agents.t1.skills import stride
from agents.t1.skills.stride import WALK, advance_stride, give_order, observe_stride
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from lab.learning.t1.model import legs_model
from lab.learning.t1.robots import Robots
from lab.learning.t1.stride_task import StrideTask
from soccer.t1 import ANKLE_PITCH, HIP_PITCH, KNEE, LEFT_LEG, LOWER, RIGHT_LEG

_NEW_ORDER = 2.5  # the mean seconds between two
_CROUCH_SHARE = 0.7  # of the starts
_FALL_COST = 10.0


class WalkTask(StrideTask):
    signature = WALK
    episode_steps = 400
    steps, easy_steps, ramp_steps = 6_000_000, 300_000, 1_500_000

    def __init__(self, count: int) -> None:
        super().__init__(Robots(legs_model(ball=False), count))

    def reset(self, chosen: Ints) -> None:
        for index in chosen:
            crouching = self.rng.random() < _CROUCH_SHARE * self.difficulty
            self.robots.put(index, *(self._crouch() if crouching else (STANCE, 0.0)))
        self.begin(chosen)
        self.push(chosen)
        self._give_orders(chosen)

    def observe(self) -> Floats:
        return _observe(self.strides, self.robots.bodies)

    def act(self, actions: Floats) -> None:
        _advance(self.strides, actions, self.targets)

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        rewards, fallen = self.move(actions)
        return np.where(fallen, -_FALL_COST, rewards), fallen

    def interrupt(self) -> Bools:
        ordered = self.every(_NEW_ORDER)
        self._give_orders(np.flatnonzero(ordered))
        return super().interrupt() | ordered

    def gauges(self) -> dict[str, float]:
        error = self.velocity - self.strides["order"]
        return {
            "top speed": float(np.sort(self.velocity[:, 0])[int(0.95 * self.count)]),
            "speed error": float(np.hypot(error[:, 0], error[:, 1]).mean()),
            "turning error": float(np.abs(error[:, 2]).mean()),
        }

    def _crouch(self) -> tuple[Floats, float]:
        """Angles with the soles flat on the ground and the weight roughly over them, and the torso's lean."""
        knee = self.rng.uniform(0.0, 2.3)
        ankle = max(-knee / 2 + self.rng.normal(0, 0.08), LOWER[LEFT_LEG + ANKLE_PITCH])
        hip = max(-knee - ankle - self.rng.uniform(-0.05, 0.1 + 0.3 * knee), LOWER[LEFT_LEG + HIP_PITCH])
        angles = STANCE.copy()
        for leg in (LEFT_LEG, RIGHT_LEG):
            angles[leg + np.array([HIP_PITCH, KNEE, ANKLE_PITCH])] = hip, knee, ankle
        return angles, -(hip + knee + ankle)

    def _give_orders(self, chosen: Ints) -> None:
        """A third are to run ahead. In the rest any part may be missing, which gives turns, sidesteps and stops."""
        rng, count = self.rng, len(chosen)
        low, high = (-stride.BACKWARD, -stride.SIDEWAYS, -stride.TURN), (2.5, stride.SIDEWAYS, stride.TURN)
        mixed = rng.uniform(low, high, (count, 3)) * (rng.random((count, 3)) < 0.6)
        running = rng.normal((stride.FORWARD, 0.0, 0.0), (0.4, 0.15, 0.7), (count, 3))
        orders = np.where(rng.random((count, 1)) < 1 / 3, running, mixed)
        _give_orders(self.strides, chosen, orders * (0.35 + 0.65 * self.difficulty))


# The player's kernels, each applied to every robot.


@kernel
def _give_orders(strides: Records, chosen: Ints, orders: Floats) -> None:
    for place, index in enumerate(chosen):
        give_order(strides[index], orders[place, 0], orders[place, 1], orders[place, 2])


@kernel
def _observe(strides: Records, bodies: Records) -> Floats:
    inputs = np.empty((len(strides), stride.INPUTS))
    for index in range(len(strides)):
        observe_stride(strides[index], bodies[index], inputs[index])
    return inputs


@kernel
def _advance(strides: Records, actions: Floats, targets: Floats) -> None:
    for index in range(len(strides)):
        advance_stride(strides[index], actions[index], targets[index])
