"""What a skill's training needs to be told. `environments` turns a task into Gymnasium environments."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.neural.signature import Signature
from basics.arrays import Bools, Floats, Ints
from lab.learning.robots import Robots


class Task(ABC):
    """Every array has a row for each robot. Observations, actions and rewards should be near 1 in size."""

    signature: ClassVar[Signature]
    builds_on: ClassVar[Signature | None] = None  # a skill with the first of these inputs, to begin `--from`
    hidden: ClassVar[tuple[int, ...]] = (128, 64)  # the sizes of a new network's layers
    episode_steps: ClassVar[int] = 500
    exploration: ClassVar[float] = 0.15  # the actions' standard deviation when training begins

    def __init__(self, robots: Robots, motions: Motions) -> None:
        self.robots, self.motions = robots, motions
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

    def gauges(self) -> dict[str, float]:
        """Figures of this moment. Their means are drawn as curves."""
        return {}
