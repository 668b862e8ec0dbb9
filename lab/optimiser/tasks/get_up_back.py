"""Getting up from the back."""

import math

from lab.optimiser.tasks._getting_up import get_up_task

TASK = get_up_task("get_up_back", math.pi)
