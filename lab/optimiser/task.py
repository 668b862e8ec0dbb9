"""Finds a task: a built-in one, or that of a user's file. Such a file imports `Stage` and `Task` from here."""

from functools import cache
from pathlib import Path

from basics.errors import UserError, printable
from basics.files import read_text
from basics.user_code import load_user_file
from lab.optimiser.definition import Stage as Stage
from lab.optimiser.definition import Task as Task
from lab.optimiser.workshop import workshop_of


def task_names(platform: str = "simspark") -> list[str]:
    return sorted(workshop_of(platform).TASKS)


def task_name(typed: str) -> str:
    """Return a built-in task's name as `task_names` spells it, or the path of a user's file as it is."""
    return typed if typed.endswith(".py") else typed.lower().replace("_", "-")


def task_source(name: str, platform: str) -> str | None:
    """Return the text of a user's task file, which travels to the workers, or None for a built-in task."""
    if name.endswith(".py"):
        return read_text(Path(name))
    if task_name(name) not in (names := task_names(platform)):
        raise UserError(f"There is no task '{printable(name)}'. Choose from {', '.join(names)}, or a .py file.")
    return None


@cache
def find_task(name: str, source: str | None, platform: str = "simspark") -> Task:
    """Return the task of that name. `source` is what `task_source` gave for it."""
    if source is None:
        return workshop_of(platform).TASKS[task_name(name)]
    task = getattr(load_user_file(Path(name), source), "TASK", None)
    if not isinstance(task, Task):
        raise UserError(f"{name} must define TASK, a lab.optimiser.task.Task.")
    return task
