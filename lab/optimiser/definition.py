"""What a task of the optimiser is made of.

Where a type is `Any`, it is the robot's own kind of motions or of trial, since a task is written for one robot.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lab.optimiser.space import Knob


@dataclass(frozen=True)
class Stage:
    """Which numbers a search changes, and how it judges them. Motions and trial are those of the task's robot."""

    knobs: Callable[[Any], list[Knob]]  # from the robot's motions
    episode: Callable[[Any], float]  # from a trial to its cost; lower is better


@dataclass(frozen=True)
class Task:
    """What the optimiser tunes. With several stages, the search takes them in turn, and the last judges the result."""

    stages: tuple[Stage, ...]
    episodes: int = 2  # for each candidate; all candidates of a generation get the same seeds
    stage_generations: int = 10  # before the next stage has its turn
    # A last change to the winning motions. It also gets a function that makes a trial of them from a seed.
    finish: Callable[[Any, Callable[[int], Any]], Any] | None = None
