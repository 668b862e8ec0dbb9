"""Get up from lying on the front."""

from agents.motion.status import Posture
from lab.optimiser.t1.tasks._getting_up import get_up_task

TASK = get_up_task("get_up_front", Posture.FRONT, 0.0)
