"""Finding a task: a built-in one by its name, or a user's in a Python file."""

import inspect
import math
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from agents.neural.signature import Signature
from basics import extras
from basics.errors import UserError, printable
from basics.user_code import load_user_file
from lab.learning.run_task import RunTask
from lab.learning.strike_task import StrikeTask
from lab.learning.task import Practice

BUILT_IN: dict[str, type[Practice]] = {"run": RunTask, "strike": StrikeTask}


def find_task(skill: str, platform: str = "simspark") -> type[Practice]:
    built_in = BUILT_IN
    if platform == "mujoco":
        extras.require("mujoco")
        built_in = import_module(".t1.skills", __package__).BUILT_IN
    if skill in built_in:
        return built_in[skill]
    path = Path(skill)
    if path.suffix != ".py":
        names = ", ".join(built_in) + (" or pose-filter" if built_in is BUILT_IN else "")
        raise UserError(f"There is no skill '{printable(skill)}'. Choose {names}, or give your own .py file.")
    if not path.is_file():
        raise UserError(f"There is no file {printable(skill)}.")
    task = getattr(load_user_file(path), "TASK", None)
    if not (isinstance(task, type) and issubclass(task, Practice)):
        raise UserError(f"{path} must set TASK to a subclass of lab.learning.task.Task.")
    if inspect.isabstract(task) or not isinstance(getattr(task, "signature", None), Signature):
        raise UserError(f"The TASK of {path} must define signature, reset, observe and step.")
    return task


def with_settings(task: type[Practice], settings: Mapping[str, float]) -> type[Practice]:
    """The task with other values for some of the floats that its class defines."""
    known = [name for name, value in inspect.getmembers(task) if isinstance(value, float) and name[0] != "_"]
    for name, value in settings.items():
        if name not in known:
            raise UserError(f"The task has no setting '{printable(name)}'. It has {', '.join(known)}.")
        if name in ("discount", "trace") or name.endswith("_share"):
            if not 0 <= value <= 1:
                raise UserError(f"The setting {name} must be at least 0 and at most 1, not {value}.")
        elif not 0 < value < math.inf:
            raise UserError(f"The setting {name} must be a number above 0, not {value}.")
    return type(task.__name__, (task,), dict(settings))
