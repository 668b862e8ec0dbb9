"""The numbers of a task that `--set` and a recipe can change: its settings, and the weights of its reward."""

import inspect
import math
from collections.abc import Mapping

from basics.errors import UserError, printable
from lab.learning.task import FORMER_NAMES, Task

_UP_TO_ONE = ("discount", "gae_lambda", "exploration_decay")  # So is every setting whose name ends in _share.
_ABOVE_ZERO = (
    "exploration",
    "target_kl",
    "advantage_limit",
    "episode_steps",
    "round_steps",
)  # So is every one that ends in _seconds.


def settings_of(task: type[Task]) -> dict[str, float]:
    """Return the numbers that the task's class defines, by name."""
    return {
        name: value
        for name, value in inspect.getmembers(task)
        if isinstance(value, int | float) and name[0] != "_" and name not in (*FORMER_NAMES, "steps")
    }


def with_settings(task: type[Task], changes: Mapping[str, float]) -> type[Task]:
    """Return the task with other values for some of its settings and weights."""
    settings = settings_of(task)
    attributes: dict[str, object] = {}
    rewards = dict(task.rewards)
    for given_name, value in changes.items():
        name = FORMER_NAMES.get(given_name, given_name)
        if name not in settings and name not in rewards:
            weights = f" Its reward has the weights {', '.join(rewards)}." if rewards else ""
            raise UserError(f"The task has no setting '{printable(name)}'. It has {', '.join(settings)}.{weights}")
        if not math.isfinite(value):
            raise UserError(f"The setting {given_name} must be a finite number, not {value}.")
        if name in rewards:
            rewards[name] = value
        else:
            attributes[name] = _checked(given_name, name, value, settings[name])
    return type(task.__name__, (task,), attributes | {"rewards": rewards})


def _checked(given_name: str, name: str, value: float, default: float) -> float:
    """Return `value` in the type of the setting's default."""
    if isinstance(default, bool) and value not in (0, 1):
        raise UserError(f"The setting {given_name} must be 0 for no or 1 for yes, not {value}.")
    if (name in _UP_TO_ONE or name.endswith("_share")) and not 0 <= value <= 1:
        raise UserError(f"The setting {given_name} must be at least 0 and at most 1, not {value}.")
    if (name in _ABOVE_ZERO or name.endswith("_seconds")) and value <= 0:
        raise UserError(f"The setting {given_name} must be a number above 0, not {value}.")
    if isinstance(default, bool):
        return bool(value)
    if isinstance(default, int) and value == int(value):
        return int(value)
    if name.endswith("_steps"):
        raise UserError(f"The setting {given_name} must be a whole number, not {value}.")
    return value
