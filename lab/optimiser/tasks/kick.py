"""The long kick: as far and as straight as it goes, soon, and with the robot still standing."""

import statistics
from collections.abc import Callable

from agents.nao.motion.library import Motions
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._kicking import kick_knobs
from lab.rig.shots import shoot
from lab.rig.trial import Trial

NAME = "long_kick"


def episode(trial: Trial) -> float:
    shot = shoot(trial, NAME, 30.0)
    return -shot.rest.x + abs(shot.rest.y) + 3 * shot.seconds + 2 * shot.mishaps


def record_distance(motions: Motions, new_trial: Callable[[int], Trial]) -> Motions:
    distance = round(max(statistics.median(shoot(new_trial(seed), NAME, 30.0).rest.x for seed in range(40)), 0.1), 1)
    return motions.replaced({NAME: motions.files[NAME].model_copy(update={"shortest": distance, "longest": distance})})


TASK = Task((Stage(lambda motions: kick_knobs(motions, NAME), episode),), episodes=4, finish=record_distance)
