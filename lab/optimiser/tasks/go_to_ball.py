"""GoToBall (ITAndroids 2018): go to the ball and conduct it towards the goal. It tunes the conduct gait too."""

from agents.motion.approach_parameters import ApproachFile
from agents.motion.requests import Gait
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob, parameter_knobs
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import gait_knobs, mishaps
from lab.rig import errands
from lab.rig.trial import Trial
from soccer.field import HALF_LENGTH
from soccer.geometry import Point

SECONDS = 8.0
GAIT = ("max_forward", "acceleration", "lift", "swing_pitch_deg", "swing_ease")


def knobs(motions: Motions) -> list[Knob]:
    steering = parameter_knobs(ApproachFile, [("approach",)], lambda name: name.startswith("conduct"))
    return steering + gait_knobs(motions, [Gait.CONDUCT], GAIT.__contains__)


def episode(trial: Trial) -> float:
    errands.set_ball(trial, trial.random.uniform(0.4, 0.8), trial.random.uniform(-0.6, 0.6))
    return mishaps(trial) / 2 - errands.conduct(trial, Point(HALF_LENGTH, 0.0), SECONDS) / SECONDS


TASK = Task((Stage(knobs, episode),))
