"""The goalkeeper's dive to its left."""

from lab.optimiser.tasks._saving import save_task

TASK = save_task("dive", 0.15, 1.0)
