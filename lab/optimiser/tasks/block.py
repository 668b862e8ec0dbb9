"""The goalkeeper's block of a ball that comes straight at it."""

from lab.optimiser.tasks._saving import save_task

TASK = save_task("block", -0.35, 0.35)
