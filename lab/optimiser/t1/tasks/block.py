"""The goalkeeper shuts the way past both its feet."""

from lab.optimiser.t1.tasks._saving import save_task

TASK = save_task("block", -0.6, 0.6)
