"""Learning to walk and run at an ordered velocity, through pushes, and out of the crouch that ends a get-up."""

from typing import ClassVar

import numpy as np

from agents.t1.motion.posture import STANCE
from agents.t1.skills.shipped import WalkSkill
from agents.t1.skills.stride import BACKWARD, FORWARD, SIDEWAYS, TURN
from basics.arrays import Bools, Floats, Ints
from lab.learning.t1.get_up_ends import get_up_ends
from lab.learning.t1.rivals import Rivals
from lab.learning.t1.robots import T1Robots
from lab.learning.t1.stride_task import StrideTask
from lab.learning.vectors import lengths_of
from soccer.t1 import ANKLE_PITCH, HIP_PITCH, KNEE, LEFT_LEG, LOWER, RIGHT_LEG


class WalkTask(StrideTask):
    skill = WalkSkill
    uses_ball = False
    episode_steps = 400
    steps = 6_000_000
    easy_steps = 300_000
    ramp_steps = 1_500_000

    order_seconds: ClassVar[float] = 2.5  # The mean time for which an order lasts.
    running_share: ClassVar[float] = 1 / 3  # This share of the orders is to run ahead.
    crouch_share: ClassVar[float] = 0.7  # This share of the episodes begins in a crouch.
    get_up_share: ClassVar[float] = 0.0  # This share begins where a real get-up has ended instead.
    rival_share: ClassVar[float] = 0.0  # At this share of the new orders, an opponent gets in the way.

    def __init__(self, robots: T1Robots) -> None:
        super().__init__(robots)
        self._rivals = Rivals(robots)

    def reset(self, chosen: Ints) -> None:
        self._rivals.dismiss(chosen)
        for robot in chosen:
            if self.get_up_share and self.rng.random() < self.get_up_share:
                places, speeds = get_up_ends()
                row = self.rng.integers(len(places))
                self.robots.put_in_motion(robot, places[row], speeds[row])
            else:
                crouches = self.rng.random() < self.crouch_share * self.difficulty
                self.robots.put(robot, *(self._crouch() if crouches else (STANCE, 0.0)))
        self.push(chosen)
        self._give_orders(chosen)

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self._rivals.step()
        return super().step(actions)

    def interrupt(self) -> Bools:
        ordered = self.every(self.order_seconds)
        self._give_orders(ordered)
        if self.rival_share:
            self._rivals.send_into_way(ordered[self.rng.random(len(ordered)) < self.rival_share])
        changed = super().interrupt()
        changed[ordered] = True
        return changed

    def gauges(self) -> dict[str, float]:
        error = self.velocity - self.order
        return {
            "top speed": float(np.sort(self.velocity[:, 0])[int(0.95 * self.count)]),
            "speed error": float(lengths_of(error).mean()),
            "turning error": float(np.abs(error[:, 2]).mean()),
        }

    def _crouch(self) -> tuple[Floats, float]:
        """Return angles with the soles flat on the ground and the weight roughly over them, and the torso's lean."""
        knee = self.rng.uniform(0.0, 2.3)
        ankle = max(-knee / 2 + self.rng.normal(0, 0.08), LOWER[LEFT_LEG + ANKLE_PITCH])
        hip = max(-knee - ankle - self.rng.uniform(-0.05, 0.1 + 0.3 * knee), LOWER[LEFT_LEG + HIP_PITCH])
        angles = STANCE.copy()
        for leg in (LEFT_LEG, RIGHT_LEG):
            angles[leg + np.array([HIP_PITCH, KNEE, ANKLE_PITCH])] = hip, knee, ankle
        return angles, -(hip + knee + ankle)

    def _give_orders(self, chosen: Ints) -> None:
        orders = random_orders(self.rng, len(chosen), self.running_share)
        self.robots.senses.order[chosen] = orders * (0.35 + 0.65 * self.difficulty)


def random_orders(rng: np.random.Generator, count: int, running_share: float) -> Floats:
    """In an order that is not to run ahead, any part may be missing. That gives turns, sidesteps and stops."""
    mixed = rng.uniform((-BACKWARD, -SIDEWAYS, -TURN), (2.5, SIDEWAYS, TURN), (count, 3))
    mixed *= rng.random((count, 3)) < 0.6
    running = rng.normal((FORWARD, 0.0, 0.0), (0.4, 0.15, 0.7), (count, 3))
    return np.where(rng.random((count, 1)) < running_share, running, mixed)
