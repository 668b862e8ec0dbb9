"""What a task is, and how one is found."""

import importlib
import pkgutil
import sys
import types
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from agents.nao.motion.library import Motions
from basics.errors import UserError, printable
from basics.files import read_text
from lab.optimiser import tasks
from lab.optimiser.space import Knob
from lab.rig.trial import Trial


@dataclass(frozen=True)
class Stage:
    knobs: Callable[[Motions], list[Knob]]
    episode: Callable[[Trial], float]  # its cost; lower is better


@dataclass(frozen=True)
class Task:
    """With several stages, the search takes them in turn, and the last one judges the result."""

    stages: tuple[Stage, ...]
    episodes: int = 2  # for each candidate; all candidates of a generation get the same seeds
    stage_generations: int = 10
    finish: Callable[[Motions, Callable[[int], Trial]], Motions] | None = None  # a last change to the winner


def task_names() -> list[str]:
    modules = pkgutil.iter_modules(tasks.__path__)
    return sorted(module.name.replace("_", "-") for module in modules if not module.name.startswith("_"))


def task_source(name: str) -> str | None:
    """The text of a user's task file, which travels to the workers; None for a built-in task."""
    if name.endswith(".py"):
        return read_text(Path(name))
    if name.lower().replace("_", "-") not in task_names():
        raise UserError(f"There is no task '{printable(name)}'. Choose from {', '.join(task_names())}, or a .py file.")
    return None


@cache
def find_task(name: str, source: str | None) -> Task:
    if source is None:
        module = importlib.import_module(f"{tasks.__name__}.{name.lower().replace('-', '_')}")
    else:
        module = sys.modules["eleven_user_task"] = types.ModuleType("eleven_user_task")
        try:
            exec(compile(source, name, "exec"), module.__dict__)
        except Exception as error:
            raise UserError(f"{name} does not run: {type(error).__name__}: {error}") from error
    task = getattr(module, "TASK", None)
    if not isinstance(task, Task):
        raise UserError(f"{name} must define TASK, a lab.optimiser.task.Task.")
    return task
