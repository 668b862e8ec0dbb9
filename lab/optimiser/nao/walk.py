"""The tasks of the gaits that go in every direction.

`WALK` tunes the turn gait, and every gait that still has the same parameters: for full speed each way, mixtures,
small exact steps and sudden stops, with stumbles. `CIRCLE` tunes the circle gait to be calm and exact under orders
that change at every step. Kicks and get-ups begin and end in that gait, so tune it before them.
"""

from typing import NamedTuple

import numpy as np

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from basics.arrays import Floats
from lab.optimiser.definition import Stage, Task
from lab.optimiser.nao.costs import mishaps
from lab.optimiser.nao.gaits import gait_knobs, shapes_the_step, walk_for, watch_wobble, with_margin
from lab.optimiser.space import Knob
from lab.rig.shots import random_walk
from lab.rig.trial import Trial
from soccer.geometry import Pose

GOOD_SPEEDS = np.array([1.0, 0.65, 3.6])  # forward and sideways in m/s, and turning in rad/s; each scores 1
LOWEST_LIMITS = {"max_backward": 0.72, "max_sideways": 0.54}  # m/s
FLAT_OUT = 2.0  # an effort that no gait reaches
CIRCLE_ORDERS = 5  # in one episode; the last is to stand
CYCLES_PER_ORDER = 30
METRES_PER_RADIAN = 0.2  # to weigh an error of heading against one of place


class Stretch(NamedTuple):
    """A part of a walk, under one order."""

    direction: Floats  # forward, sideways and turning, in units of GOOD_SPEEDS
    effort: float  # the speed that is asked for, in the same units; 0 is to stand
    seconds: float


def walk_episode(trial: Trial) -> float:
    stretches = _stretches(trial.random)
    trial.settle()
    wobble = watch_wobble(trial)
    cost = 0.0
    for index in trial.random.permutation(len(stretches)):
        stretch_cost = _walk_stretch(trial, stretches[index])
        if trial.fallen:
            break
        cost += stretch_cost
    return cost / len(stretches) + mishaps(trial) / 2 + wobble()


def _stretches(random: np.random.Generator) -> list[Stretch]:
    pure = [(1, 0, 0), (-1, 0, 0), (0, random.choice((-1, 1)), 0), (0, 0, random.choice((-1, 1)))]
    straight = [Stretch(np.array(direction, float), FLAT_OUT, random.uniform(1.2, 2.0)) for direction in pure]
    mixed = [Stretch(random.normal((0.5, 0, 0)), FLAT_OUT, random.uniform(0.5, 1.3)) for _ in range(2)]
    slow = Stretch(random.normal(size=3), random.uniform(0.05, 0.3), 0.5)
    stop = Stretch(np.zeros(3), 0.0, 0.7)
    return [*straight, *mixed, slow, stop]


def _walk_stretch(trial: Trial, stretch: Stretch) -> float:
    """Walk a stretch, and return its cost: flat out, the drift less the speed; otherwise the error of the velocity."""
    direction = stretch.direction / max(float(np.linalg.norm(stretch.direction)), 1e-9)
    wanted = stretch.effort * direction
    is_flat_out = stretch.effort == FLAT_OUT
    is_slow = stretch.effort > 0 and not is_flat_out
    gait = Gait.CIRCLE if is_slow and trial.seed % 2 else Gait.TURN
    request = Walk(*(wanted * GOOD_SPEEDS).tolist())._replace(gait=gait) if stretch.effort else Halt()
    if is_slow:
        walk_for(trial, request, 0.5)  # to slow down first
    velocity = walk_for(trial, request, stretch.seconds, stumbling=not is_slow) / GOOD_SPEEDS
    if not is_flat_out:
        return float(2 * np.linalg.norm(velocity - wanted) - 1)
    speed = velocity @ direction
    drift = np.linalg.norm(velocity - speed * direction)
    return float(0.5 * drift - speed)


def _gaits_like_turn(motions: Motions) -> list[Gait]:
    return [gait for gait in Gait if getattr(motions.walk, gait.value) == motions.walk.turn]


def _walk_knobs(motions: Motions) -> list[Knob]:
    """Return the gaits' knobs. Some limits have a floor, or the search would trade whole directions for safety."""
    knobs = gait_knobs(motions, _gaits_like_turn(motions))
    return [knob._replace(low=LOWEST_LIMITS.get(str(knob.places[0][-1]), knob.low)) for knob in knobs]


def circle_episode(trial: Trial) -> float:
    """Return a cost that grows with the distance between where the odometry says the robot went and where it did."""
    wobble = watch_wobble(trial)
    trial.stumble(2.0, cycles=3)
    trial.settle()
    standstill = Pose(0.0, 0.0, 0.0)
    mean_miss = 0.0
    for order in range(1, CIRCLE_ORDERS + 1):
        request = random_walk(trial, 0.2, (0.4, 0.3, 2.0))
        start = trial.rig.pose
        planned = standstill
        trial.stumble(1.0)
        for _ in range(CYCLES_PER_ORDER):
            trial.move(request if order < CIRCLE_ORDERS else Halt())
            planned = planned.then(trial.motion.odometry or standstill)
        error = planned.step_to(start.step_to(trial.rig.pose))
        mean_miss += float(np.linalg.norm([error.x, error.y, METRES_PER_RADIAN * error.heading])) / CIRCLE_ORDERS
    return 2 * mean_miss + 2 * wobble() + mishaps(trial)


WALK = Task(
    (Stage(_walk_knobs, walk_episode),),
    episodes=1,
    finish=lambda motions, _: with_margin(motions, _gaits_like_turn(motions)),
)
CIRCLE = Task((Stage(lambda motions: gait_knobs(motions, [Gait.CIRCLE], shapes_the_step), circle_episode),))
