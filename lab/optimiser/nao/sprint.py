"""The tasks of the sprint gait.

`SPRINT` is that of ITAndroids 2018: the distance run straight ahead without a fall, here with a bend and a stop.
`ALTERNATE` is the alternation of ITAndroids 2016: stability at a constant speed, then speed with all else constant.
"""

import numpy as np

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.costs import mishaps
from lab.optimiser.nao.gaits import gait_knobs, shapes_the_step, walk_for, watch_wobble, with_margin
from lab.optimiser.space import Knob
from lab.rig.trial import Trial

FLAT_OUT = 3.0  # m/s, more than any gait allows
STRETCHES = 3  # of a sprint, each with a bend of its own
STRETCH_SECONDS = 1.1
STABILITY_SECONDS = 5.0


def sprint_episode(trial: Trial) -> float:
    """Return the cost of a sprint.

    The robot walks, sprints, and stops or walks off. Speed lowers the cost, and leaving the course raises it.
    """
    random = trial.random
    trial.settle()
    walk_for(trial, Walk(*random.uniform((0, -0.3, -1.5), (0.8, 0.3, 1.5)).tolist()), seconds=0.5)
    wobble = watch_wobble(trial)
    useful_speed = 0.0
    for _ in range(STRETCHES):
        wanted_turn = random.normal(0, 0.25)
        forward, sideways, turn = walk_for(trial, Walk(FLAT_OUT, 0.0, wanted_turn, Gait.SPRINT), STRETCH_SECONDS)
        useful_speed += (forward - 0.3 * abs(sideways) - 0.2 * abs(turn - wanted_turn)) / STRETCHES
    afterwards = Halt() if trial.seed % 2 else Walk(*random.uniform((-1, -1, -3), (1, 1, 3)).tolist())
    walk_for(trial, afterwards, seconds=1.3)
    return mishaps(trial) - float(useful_speed) + wobble()


def stability_episode(trial: Trial) -> float:
    """Return a cost for how much the torso's tilt varies, and how far the true speed is from the planned one."""
    trial.settle()
    tilts = []
    shortfalls = []
    while trial.seconds < STABILITY_SECONDS and not trial.fallen:
        forward = walk_for(trial, Walk(FLAT_OUT, 0.0, 0.0, Gait.SPRINT), seconds=0.1)[0]
        tilts.append(trial.body.up[:2])
        shortfalls.append(trial.motion.walk.velocity[0] - forward)
    sway = np.std(tilts, axis=0).sum()
    cost_of_a_mishap = STABILITY_SECONDS + 2 - trial.seconds  # an early fall is worse than a late one
    return float(5 * sway + abs(np.mean(shortfalls))) + mishaps(trial) * cost_of_a_mishap


def _sprint_knobs(motions: Motions) -> list[Knob]:
    return gait_knobs(motions, [Gait.SPRINT], lambda name: "backward" not in name and "sideways" not in name)


def _stability_knobs(motions: Motions) -> list[Knob]:
    """Return the knobs of the step, with its duration. The speed is not among them, so the step's length follows."""
    return gait_knobs(motions, [Gait.SPRINT], shapes_the_step)


def _speed_knobs(motions: Motions) -> list[Knob]:
    return gait_knobs(motions, [Gait.SPRINT], lambda name: name in ("max_forward", "acceleration"))


SPRINT = Task((Stage(_sprint_knobs, sprint_episode),), finish=lambda motions, _: with_margin(motions, [Gait.SPRINT]))
ALTERNATE = Task((Stage(_stability_knobs, stability_episode), Stage(_speed_knobs, sprint_episode)), stage_generations=8)
