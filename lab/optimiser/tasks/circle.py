"""The circle gait: calm and exact under orders that change at every step, and steady when it stands.

Kicks and get-ups begin and end in this gait, so tune it before them. Its speed limits stay as they are.
"""

import numpy as np

from agents.motion.requests import Gait, Halt
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import LIMITS, gait_knobs, mishaps, watch_wobble
from lab.rig.shots import random_walk
from lab.rig.trial import Trial
from soccer.geometry import Pose

ORDERS = 5


def episode(trial: Trial) -> float:
    miss, wobble = 0.0, watch_wobble(trial)
    trial.stumble(2.0, cycles=3)
    trial.settle()
    for order in range(ORDERS):
        request = random_walk(trial, 0.2, (0.4, 0.3, 2.0))
        start, planned = trial.rig.pose, Pose(0.0, 0.0, 0.0)
        trial.stumble(1.0)
        for _ in range(30):
            trial.move(request if order < ORDERS - 1 else Halt())
            planned = planned.then(trial.motion.odometry or Pose(0.0, 0.0, 0.0))
        error = planned.step_to(start.step_to(trial.rig.pose))
        miss += float(np.linalg.norm([error.x, error.y, 0.2 * error.heading])) / ORDERS
    return 2 * miss + 2 * wobble() + mishaps(trial)


TASK = Task((Stage(lambda motions: gait_knobs(motions, [Gait.CIRCLE], lambda n: not n.startswith(LIMITS)), episode),))
