"""The alternation of ITAndroids 2016: first stability at a constant speed, then speed with all else constant."""

import numpy as np

from agents.motion.requests import Gait, Walk
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks import sprint
from lab.optimiser.tasks._walking import LIMITS, gait_knobs, mishaps, walk_for
from lab.rig.trial import Trial

SPEED = ("max_forward", "acceleration")


def stability_knobs(motions: Motions) -> list[Knob]:
    """The step's duration is among them. The speed is not, so the step's length follows the duration."""
    return gait_knobs(motions, [Gait.SPRINT], lambda name: not name.startswith(LIMITS))


def unsteadiness(trial: Trial) -> float:
    """How much the torso's tilt varies, and how far the true speed falls short of the planned one."""
    trial.settle()
    tilts, speeds = [], []
    while trial.seconds < 5 and not trial.fallen:
        forward = walk_for(trial, Walk(3.0, 0.0, 0.0, Gait.SPRINT), 0.1)[0]
        tilts.append(trial.body.up[:2])
        speeds.append(trial.motion.walk.velocity[0] - forward)
    return float(5 * np.std(tilts, axis=0).sum() + abs(np.mean(speeds))) + mishaps(trial) * (7 - trial.seconds)


def speed_knobs(motions: Motions) -> list[Knob]:
    return gait_knobs(motions, [Gait.SPRINT], SPEED.__contains__)


TASK = Task((Stage(stability_knobs, unsteadiness), Stage(speed_knobs, sprint.episode)), stage_generations=8)
