"""What a skill's training needs to be told. `environments` turns a task into Gymnasium environments."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.neural.signature import Signature
from basics.arrays import Bools, Floats, Ints
from lab.learning.robots import Robots


class Practice(ABC):
    """A task for any kind of robot.

    Every array has a row for each robot. Observations, actions and rewards should be near 1 in size.
    """

    signature: ClassVar[Signature]
    builds_on: ClassVar[Signature | None] = None  # a skill with the first of these inputs, to begin `--from`
    hidden: ClassVar[tuple[int, ...]] = (128, 64)  # the sizes of a new network's layers
    episode_steps: ClassVar[int] = 500
    exploration: ClassVar[float] = 0.15  # the actions' standard deviation when training begins
    divergence: ClassVar[float] = 0.03  # by which one round should change the policy
    discount: ClassVar[float] = 0.98  # what a reward is worth one step earlier
    trace: ClassVar[float] = 0.9  # how far an action is judged by later rewards, and not by the critic
    steps: ClassVar[int] = 20_000_000  # of a training, unless `--steps` says otherwise
    easy_steps: ClassVar[int] = 1_200_000  # in a training from nothing, `difficulty` stays at 0 for so long
    ramp_steps: ClassVar[int] = 2_900_000  # and then takes so long to reach 1

    def __init__(self, count: int) -> None:
        self.count = count
        self.rng = np.random.default_rng(0)  # replaced when the environment is seeded
        self.difficulty = 1.0  # training from nothing raises it from 0, for tasks that want to begin gently

    @abstractmethod
    def reset(self, chosen: Ints) -> None:
        """Begin a new episode for the robots with these indices."""

    @abstractmethod
    def observe(self) -> Floats:
        """The network's inputs, made from `robots.senses` and never from the truth."""

    @abstractmethod
    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        """Act for a cycle or more. Returns the rewards, and whose episode has ended."""

    def interrupt(self) -> Bools:
        """After each step, let chance give robots new orders or push them. Returns whom it did that to.

        The learner then neither praises nor blames their earlier actions for what follows.
        """
        return np.zeros(self.count, bool)

    def kinds(self) -> Ints:
        """A number for what each robot is practising now. Each kind counts alike, however large its rewards."""
        return np.zeros(self.count, np.int64)

    def gauges(self) -> dict[str, float]:
        """Figures of this moment. Their means are drawn as curves."""
        return {}


class Task(Practice):
    """A task for the NAO."""

    def __init__(self, robots: Robots, motions: Motions) -> None:
        super().__init__(robots.count)
        self.robots, self.motions = robots, motions

    def meet(self, networks: Networks) -> None:
        """Called once, with the networks that the team's robots of this type play with."""
