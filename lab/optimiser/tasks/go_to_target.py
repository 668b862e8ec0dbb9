"""GoToTarget (ITAndroids 2018): one random target after another, against the clock. It tunes the steering."""

import math

from agents.motion.approach_parameters import ApproachFile
from lab.optimiser.space import parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import mishaps
from lab.rig import errands
from lab.rig.trial import Trial
from soccer.geometry import Pose

DISTANCES = (5.0, 0.4, 1.5)
KNOBS = parameter_knobs(ApproachFile, [("approach",)], lambda name: not name.startswith(("circle", "line", "conduct")))


def episode(trial: Trial) -> float:
    errands.look_round(trial)
    seconds = 0.0
    for distance in DISTANCES:
        bearing, heading = trial.random.uniform(-math.pi, math.pi, 2).tolist()
        seconds += errands.go_to(
            trial, Pose(*trial.rig.pose.position.moved(bearing, distance), heading), 4 + 2 * distance
        )
    return seconds / len(DISTANCES) + mishaps(trial)


TASK = Task((Stage(lambda _: KNOBS, episode),))
