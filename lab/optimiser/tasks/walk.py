"""The walk in every direction: full speed each way, mixtures, small exact steps and sudden stops, with stumbles.

It tunes the turn gait, and with it every gait that still has the same parameters.
"""

import numpy as np

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from lab.optimiser.space import Knob
from lab.optimiser.task import Stage, Task
from lab.optimiser.tasks._walking import gait_knobs, mishaps, walk_for, watch_wobble, with_margin
from lab.rig.trial import Trial

GOOD_SPEEDS = np.array([1.0, 0.65, 3.6])  # each scores 1
LEAST = {"max_backward": 0.72, "max_sideways": 0.54}


def episode(trial: Trial) -> float:
    random = trial.random
    ways = [(1, 0, 0), (-1, 0, 0), (0, random.choice((-1, 1)), 0), (0, 0, random.choice((-1, 1)))]
    legs = [(np.array(way, float), 2.0, random.uniform(1.2, 2.0)) for way in ways]
    legs += [(random.normal((0.5, 0, 0)), 2.0, random.uniform(0.5, 1.3)) for _ in range(2)]
    legs += [(random.normal(size=3), random.uniform(0.05, 0.3), 0.5), (np.zeros(3), 0.0, 0.7)]
    trial.settle()
    cost, wobble = 0.0, watch_wobble(trial)
    for index in random.permutation(len(legs)):
        way, effort, seconds = legs[index]
        way = way / max(np.linalg.norm(way), 1e-9)
        gait = Gait.CIRCLE if effort < 1 and trial.seed % 2 else Gait.TURN
        request = Walk(*(effort * way * GOOD_SPEEDS).tolist())._replace(gait=gait) if effort else Halt()
        if 0 < effort < 1:
            walk_for(trial, request, 0.5)
        velocity = walk_for(trial, request, seconds, stumbling=not 0 < effort < 1) / GOOD_SPEEDS
        if trial.fallen:
            break
        along = velocity @ way
        cost += (
            0.5 * np.linalg.norm(velocity - along * way) - along
            if effort > 1
            else 2 * np.linalg.norm(velocity - effort * way) - 1
        )
    return float(cost) / len(legs) + mishaps(trial) / 2 + wobble()


def gaits(motions: Motions) -> list[Gait]:
    return [gait for gait in Gait if getattr(motions.walk, gait.value) == motions.walk.turn]


def knobs(motions: Motions) -> list[Knob]:
    """Left to itself, the search gives up the directions that matter least for a little more safety."""
    found = gait_knobs(motions, gaits(motions))
    return [knob._replace(low=LEAST.get(str(knob.places[0][-1]), knob.low)) for knob in found]


TASK = Task(
    (Stage(knobs, episode),),
    episodes=1,
    finish=lambda motions, _: with_margin(motions, gaits(motions)),
)
