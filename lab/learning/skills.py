"""Finding a task: a built-in one by its name, or a user's in a Python file."""

import inspect
import runpy
import traceback
from pathlib import Path

from agents.neural.signature import Signature
from basics.errors import UserError, printable
from lab.learning.run_task import RunTask
from lab.learning.strike_task import StrikeTask
from lab.learning.task import Task

BUILT_IN = {"run": RunTask, "strike": StrikeTask}


def find_task(skill: str) -> type[Task]:
    if skill in BUILT_IN:
        return BUILT_IN[skill]
    path = Path(skill)
    if path.suffix != ".py":
        raise UserError(
            f"There is no skill '{printable(skill)}'. Choose run, strike or pose-filter, or give your own .py file."
        )
    if not path.is_file():
        raise UserError(f"There is no file {printable(skill)}.")
    try:
        task = runpy.run_path(skill).get("TASK")
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == skill]
        where = f"{path}, line {lines[-1]}" if lines else str(path)
        raise UserError(f"{where}: {type(error).__name__}: {printable(str(error))}") from None
    if not (isinstance(task, type) and issubclass(task, Task)):
        raise UserError(f"{path} must set TASK to a subclass of lab.learning.task.Task.")
    if inspect.isabstract(task) or not isinstance(getattr(task, "signature", None), Signature):
        raise UserError(f"The TASK of {path} must define signature, reset, observe and step.")
    return task
