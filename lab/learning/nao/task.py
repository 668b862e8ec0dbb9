"""The base of the NAO's tasks."""

from typing import ClassVar, cast

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.shipped import RunSkill
from basics.arrays import Bools, Ints, Records
from lab.learning.nao.robots import NaoRobots
from lab.learning.task import Task
from soccer.field import CYCLE


class NaoTask(Task):
    """A task for the NAO. Its `robots` have the NAO's further senses and truths."""

    platform = "simspark"
    robots: NaoRobots
    motions: Motions


class StrideTask(NaoTask):
    """A task for one of the shipped skills, which all take over between two steps."""

    exact_physics = False
    late_reply_seconds: ClassVar[float] = 10.0  # The mean time between two replies that the server gets too late.

    def __init__(self, robots: NaoRobots, motions: Motions | None = None) -> None:
        super().__init__(robots, motions)
        self.first_feet = np.zeros(self.count, np.int64)  # `reset` sets the foot to lift first: 1 left, -1 right.

    def begin(self, chosen: Ints) -> None:
        self.first_feet[chosen] = 0
        super().begin(chosen)
        known = chosen[self.first_feet[chosen] != 0]
        self.strides["mirrored"][known] = self.first_feet[known] < 0

    def late_replies(self) -> Bools:
        return self.rng.random(self.count) < CYCLE / self.late_reply_seconds

    @property
    def strides(self) -> Records:
        return cast(RunSkill, self.skills.skill).strides

    @property
    def swing_feet(self) -> Ints:
        """The foot that swings in this step: 1 for the left and -1 for the right."""
        return np.asarray(1 - 2 * self.strides["mirrored"])
