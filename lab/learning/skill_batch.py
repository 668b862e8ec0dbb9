"""Running one `Skill` on a whole batch of robots."""

from copy import copy, deepcopy

import numpy as np

from agents.skills.skill import Skill
from basics.arrays import Floats, Ints
from basics.errors import UserError, warn
from lab.learning.batch import RobotBatch


class SkillBatch:
    """A skill that is written with `...` serves all robots in one call. Any other is called for each robot in turn."""

    def __init__(self, kind: type[Skill], robots: RobotBatch) -> None:
        self._kind = kind
        self._robots = robots
        self.skill = self._new_skill()  # Each attribute that `start` sets has a row for each robot here.
        self._memory_names: list[str] = []
        self._one_by_one: list[Skill] | None = None  # An instance for each robot, if the skill needs that.
        self._is_checked = False

    def start(self, chosen: Ints) -> None:
        """Let the skill take over the chosen robots. The first call must choose them all."""
        started = [self._started(robot) for robot in chosen.tolist()]
        if not self._is_checked:
            self._is_checked = True
            if not self._serves_batches(started):
                warn(
                    f"{self._kind.__name__} takes one robot at a time, which makes training slow. To take a batch,"
                    " index from the end, as in senses.up[..., :2], and join inputs with np.concatenate(..., axis=-1)."
                )
                self._one_by_one = started
        for robot, skill in zip(chosen.tolist(), started, strict=True):
            if self._one_by_one:
                self._one_by_one[robot] = skill
            else:
                for name in self._memory_names:
                    getattr(self.skill, name)[robot] = getattr(skill, name)

    def observe(self, chosen: Ints | None = None) -> Floats:
        """Return the network's inputs for every robot, or for the chosen ones."""
        senses = self._robots.senses
        if self._one_by_one:
            robots = range(self._robots.count) if chosen is None else chosen.tolist()
            return np.array([self._one_by_one[robot].observe(senses.of(robot)) for robot in robots], float)
        if chosen is None:
            return np.asarray(self.skill.observe(senses), float)
        few = copy(self.skill)
        for name in self._memory_names:
            setattr(few, name, getattr(self.skill, name)[chosen])
        return np.asarray(few.observe(senses.of(chosen)), float)

    def act(self, outputs: Floats) -> Floats:
        """Return every robot's target angles for this cycle."""
        senses = self._robots.senses
        if self._one_by_one:
            rows = [skill.act(senses.of(robot), outputs[robot]) for robot, skill in enumerate(self._one_by_one)]
            targets = np.array(rows, float)
        else:
            targets = np.asarray(self.skill.act(senses, outputs), float)
        if targets.shape != senses.joints.shape or not np.isfinite(targets).all():
            wanted = f"a finite angle for each of the {senses.joints.shape[1]} joints"
            raise UserError(f"`act` of {self._kind.__name__} must return {wanted}.")
        return targets

    def _new_skill(self) -> Skill:
        skill = self._kind()
        skill.robot_type = self._robots.robot_type
        return skill

    def _started(self, robot: int) -> Skill:
        skill = self._new_skill()
        skill.start(self._robots.senses.of(robot))
        return skill

    def _serves_batches(self, started: list[Skill]) -> bool:
        """Stack the robots' memories, and try whether the batch then answers as its last robot does alone."""
        self._memory_names = [name for name in vars(started[0]) if name != "robot_type"]
        senses = self._robots.senses
        outputs = np.linspace(-0.5, 0.5, len(started) * self._kind.signature.outputs).reshape(len(started), -1)
        alone = deepcopy(started[-1])
        expected = alone.observe(senses.of(-1)), alone.act(deepcopy(senses.of(-1)), outputs[-1])
        try:
            for name in self._memory_names:
                setattr(self.skill, name, _stacked([getattr(skill, name) for skill in started]))
            together = deepcopy(self.skill)
            found = together.observe(senses), together.act(deepcopy(senses), outputs)
            return all(_ends_with(np.asarray(rows), np.asarray(row)) for rows, row in zip(found, expected, strict=True))
        except (ValueError, TypeError, IndexError, AttributeError):  # These are how NumPy reports a wrong shape.
            return False


def _stacked(values: list[object]) -> np.ndarray:
    rows = np.array(values)
    if rows.dtype == object:
        raise TypeError("only numbers and arrays can be stacked")
    return rows


def _ends_with(rows: np.ndarray, row: np.ndarray) -> bool:
    return rows.shape[1:] == row.shape and bool(np.allclose(rows[-1], row, equal_nan=True))
