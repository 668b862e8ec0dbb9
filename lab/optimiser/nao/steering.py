"""The tasks that tune the steering. In them the whole player acts, on its own perception.

`GO_TO_TARGET` and `GO_TO_BALL` are those of ITAndroids 2018.
"""

import math

from agents.motion.approach_parameters import ApproachFile
from agents.motion.requests import Gait
from agents.nao.motion.library import Motions
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.costs import mishaps
from lab.optimiser.nao.gaits import gait_knobs
from lab.optimiser.space import Knob, parameter_knobs
from lab.rig import errands
from lab.rig.trial import Trial
from soccer.field import HALF_LENGTH
from soccer.geometry import Point, Pose

TARGET_DISTANCES = (5.0, 0.4, 1.5)  # metres
CONDUCT_SECONDS = 8.0
CONDUCT_GAIT_PARAMETERS = ("max_forward", "acceleration", "lift", "swing_pitch_deg", "swing_ease")
APPROACH_BANDS = 4  # of the angle between the way to the ball and the kick; consecutive seeds take them in turn
BLUNDER_SECONDS = 3.0  # the cost of nudging the ball, and of a mishap


def go_to_target(trial: Trial) -> float:
    """Return the mean seconds to one random target after another, plus the mishaps."""
    errands.look_round(trial)
    seconds = 0.0
    for distance in TARGET_DISTANCES:
        bearing, heading = trial.random.uniform(-math.pi, math.pi, 2).tolist()
        target = Pose(*trial.rig.pose.position.moved(bearing, distance), heading)
        seconds += errands.go_to(trial, target, patience=4 + 2 * distance)
    return seconds / len(TARGET_DISTANCES) + mishaps(trial)


def go_to_ball(trial: Trial) -> float:
    """Return the cost of going to the ball and conducting it towards the goal. The ball's speed that way lowers it."""
    errands.set_ball(trial, trial.random.uniform(0.4, 0.8), trial.random.uniform(-0.6, 0.6))
    return mishaps(trial) / 2 - errands.conduct(trial, Point(HALF_LENGTH, 0.0), CONDUCT_SECONDS) / CONDUCT_SECONDS


def approach(trial: Trial) -> float:
    """Return the seconds from any side of the ball to a kick. Small angles are common, so they are drawn more often."""
    random = trial.random
    ball = errands.set_ball(trial, random.uniform(0.5, 1.6), random.uniform(-0.6, 0.6))
    side = random.choice((-1, 1))
    share_of_half_turn = ((trial.seed % APPROACH_BANDS + random.random()) / APPROACH_BANDS) ** 1.5
    attempt = errands.kick(trial, ball, side * math.pi * share_of_half_turn, distance=20.0, tolerance=0.15)
    return attempt.seconds + BLUNDER_SECONDS * (not attempt.kicked) + BLUNDER_SECONDS * mishaps(trial)


def _steering_knobs(*left_out: str) -> list[Knob]:
    """Return knobs for the approach file's parameters, except those whose names begin with one of `left_out`."""
    return parameter_knobs(ApproachFile, [("approach",)], lambda name: not name.startswith(left_out))


def _conduct_knobs(motions: Motions) -> list[Knob]:
    steering = parameter_knobs(ApproachFile, [("approach",)], lambda name: name.startswith("conduct"))
    return steering + gait_knobs(motions, [Gait.CONDUCT], lambda name: name in CONDUCT_GAIT_PARAMETERS)


GO_TO_TARGET = Task((Stage(lambda _: _steering_knobs("circle", "line", "conduct"), go_to_target),))
GO_TO_BALL = Task((Stage(_conduct_knobs, go_to_ball),))
APPROACH = Task((Stage(lambda _: _steering_knobs("sprint", "conduct"), approach),), episodes=APPROACH_BANDS)
