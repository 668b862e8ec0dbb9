"""Rolling from the left side to the front or the back, and getting up from there."""

import math

from agents.motion.requests import Halt
from lab.optimiser.space import keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.trial import Trial

PATIENCE = 5.0


def episode(trial: Trial) -> float:
    trial.settle()
    trial.topple(math.pi / 2 + trial.random.uniform(-0.15, 0.15))
    began = trial.seconds
    while trial.seconds - began < PATIENCE and (trial.fallen or trial.motion.busy or trial.motion.handing_over):
        trial.move(Halt(), get_up=True)
    return trial.seconds - began + 2 * min(trial.rig.self_collisions, 2)


TASK = Task((Stage(lambda motions: keyframe_knobs(motions, "get_up_side", 20.0), episode),), episodes=3)
