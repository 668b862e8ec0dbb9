"""All that a task needs. These names keep working from release to release; docs/learning.md has each.

A skill's own file needs only `eleven.api`, so a team can play it with nothing of training installed.
"""

from importlib import import_module
from typing import Any

from lab.learning.nao.task import NaoTask
from lab.learning.t1.task import T1Task
from lab.learning.task import Task

# The shipped tasks and the environments need Gymnasium or MuJoCo, so each is imported when it is first asked for.
_ON_DEMAND = {
    "RunTask": ("nao.run_task", "RunTask"),
    "StrikeTask": ("nao.strike_task", "StrikeTask"),
    "ApproachTask": ("nao.approach_task", "ApproachTask"),
    "KickTask": ("nao.kick_task", "KickTask"),
    "T1WalkTask": ("t1.walk_task", "WalkTask"),
    "T1StrikeTask": ("t1.strike_task", "StrikeTask"),
    "SkillEnv": ("environments", "SkillEnv"),
    "SkillVectorEnv": ("environments", "SkillVectorEnv"),
}

__all__ = ["NaoTask", "T1Task", "Task"]
__all__ += list(_ON_DEMAND)


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module, member = _ON_DEMAND[name]
    return getattr(import_module(f"{Task.__module__.rpartition('.')[0]}.{module}"), member)
