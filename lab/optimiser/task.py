"""What a task is, and how one is found."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from basics.errors import UserError, printable
from basics.files import read_text
from basics.user_code import load_user_file
from lab.optimiser.space import Knob
from lab.optimiser.workshop import workshop_of


@dataclass(frozen=True)
class Stage:
    knobs: Callable[[Any], list[Knob]]  # from the robot's motions
    episode: Callable[[Any], float]  # from a trial to its cost; lower is better


@dataclass(frozen=True)
class Task:
    """With several stages, the search takes them in turn, and the last one judges the result."""

    stages: tuple[Stage, ...]
    episodes: int = 2  # for each candidate; all candidates of a generation get the same seeds
    stage_generations: int = 10
    finish: Callable[[Any, Callable[[int], Any]], Any] | None = None  # a last change to the winning motions


def task_names(platform: str = "simspark") -> list[str]:
    modules = pkgutil.iter_modules(workshop_of(platform).tasks.__path__)
    return sorted(module.name.replace("_", "-") for module in modules if not module.name.startswith("_"))


def task_name(typed: str) -> str:
    """A built-in task's name as `task_names` spells it, or the path of a user's file as it is."""
    return typed if typed.endswith(".py") else typed.lower().replace("_", "-")


def task_source(name: str, platform: str) -> str | None:
    """The text of a user's task file, which travels to the workers; None for a built-in task."""
    if name.endswith(".py"):
        return read_text(Path(name))
    if task_name(name) not in (names := task_names(platform)):
        raise UserError(f"There is no task '{printable(name)}'. Choose from {', '.join(names)}, or a .py file.")
    return None


@cache
def find_task(name: str, source: str | None, platform: str = "simspark") -> Task:
    if source is None:
        module = importlib.import_module(f".{name.lower().replace('-', '_')}", workshop_of(platform).tasks.__name__)
    else:
        module = load_user_file(Path(name), source)
    task = getattr(module, "TASK", None)
    if not isinstance(task, Task):
        raise UserError(f"{name} must define TASK, a lab.optimiser.task.Task.")
    return task
