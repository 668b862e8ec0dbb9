"""The way to a kick: from any side of the ball to contact, soon and without nudging it. It tunes the steering."""

import math

from agents.motion.approach_parameters import ApproachFile
from lab.optimiser.space import parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import mishaps
from lab.rig import errands
from lab.rig.trial import Trial

KNOBS = parameter_knobs(ApproachFile, [("approach",)], lambda name: not name.startswith(("sprint", "conduct")))


def episode(trial: Trial) -> float:
    random = trial.random
    ball = errands.set_ball(trial, random.uniform(0.5, 1.6), random.uniform(-0.6, 0.6))
    direction = random.choice((-1, 1)) * math.pi * ((trial.seed % 4 + random.random()) / 4) ** 1.5
    attempt = errands.kick(trial, ball, direction, 20.0, tolerance=0.15)
    return attempt.seconds + 3 * (not attempt.kicked) + 3 * mishaps(trial)


TASK = Task((Stage(lambda _: KNOBS, episode),), episodes=4)
