"""Getting up from the front."""

from lab.optimiser.tasks._getting_up import get_up_task

TASK = get_up_task("get_up_front", 0.0)
