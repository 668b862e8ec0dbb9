"""Roll off the left side so that another get-up can follow at once."""

import math

from agents.motion.status import Posture
from lab.optimiser.t1.tasks._getting_up import get_up_task

TASK = get_up_task("get_up_side", Posture.LEFT, math.pi / 2, motions=2)
