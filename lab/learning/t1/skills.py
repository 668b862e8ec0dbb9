"""The skills that `eleven train --platform mujoco` knows by name."""

from lab.learning.t1.strike_task import StrikeTask
from lab.learning.t1.walk_task import WalkTask
from lab.learning.task import Practice

BUILT_IN: dict[str, type[Practice]] = {"walk": WalkTask, "strike": StrikeTask}
