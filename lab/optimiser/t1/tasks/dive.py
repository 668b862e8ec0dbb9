"""The goalkeeper throws itself to the left."""

from lab.optimiser.t1.tasks._saving import save_task

TASK = save_task("dive", 0.4, 1.6)
