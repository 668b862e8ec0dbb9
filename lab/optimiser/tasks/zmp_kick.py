"""The ZMP kick of a chosen distance."""

from lab.optimiser.tasks._kicking import aiming_task

TASK = aiming_task("zmp_kick")
