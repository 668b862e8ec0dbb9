"""What the walking tasks share."""

from collections.abc import Callable, Sequence

import numpy as np

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from agents.nao.motion.walk.parameters import GaitParameters
from basics.arrays import Floats
from lab.optimiser.space import Knob, parameter_knobs
from lab.rig.trial import Trial
from soccer.field import CYCLE

FALL_COST = 1.0
WOBBLE_COST = 2.0  # for each radian by which the torso's tilt varies
MARGIN = 0.94
STUMBLE_STRENGTH = 1.3
STUMBLES_PER_SECOND = 0.7
LIMITS = ("max_", "mix", "braking", "acceleration", "sideways_acceleration", "turn_acceleration")
_SAMPLE = 9  # cycles between two looks at the truth
_OTHER_ENGINES = {"zmp": ("sway", "sway_early", "surge"), "parametric": ("double_support", "pendulum_height")}


def gait_knobs(motions: Motions, gaits: Sequence[Gait], wanted: Callable[[str], bool] = lambda _: True) -> list[Knob]:
    """One set of knobs for all of `gaits`, starting from the first."""
    unused = _OTHER_ENGINES[motions.walk.engine]
    owners = [(motions.walk_name, gait.value) for gait in gaits]
    return parameter_knobs(GaitParameters, owners, lambda name: name not in unused and wanted(name))


def walk_for(trial: Trial, request: Walk | Halt, seconds: float, stumbling: bool = True) -> Floats:
    """The true mean velocity (forward, sideways, turn) in the robot's frame. A fallen robot counts as still."""
    travel, pose = np.zeros(3), trial.rig.pose
    samples = max(round(seconds / CYCLE / _SAMPLE), 1)
    for _ in range(samples):
        if stumbling and trial.random.random() < STUMBLES_PER_SECOND * _SAMPLE * CYCLE:
            trial.stumble(STUMBLE_STRENGTH)
        for _ in range(_SAMPLE):
            trial.move(request)
        if trial.fallen:
            break
        before, pose = pose, trial.rig.pose
        turn = before.step_to(pose).heading
        travel += (*before._replace(heading=before.heading + turn / 2).to_local(pose.position), turn)
    return travel / (samples * _SAMPLE * CYCLE)


def watch_wobble(trial: Trial) -> Callable[[], float]:
    """Gives the cost of the torso's swaying from now on. Unlike falls, it tells a safe walk from a lucky one."""
    ups: list[Floats] = []
    trial.watch = lambda body: ups.append(body.up)
    return lambda: WOBBLE_COST * float(np.linalg.norm(np.array(ups)[:, :2].std(axis=0)))


def with_margin(motions: Motions, gaits: Sequence[Gait]) -> Motions:
    """A search ends at the edge of falling, so the speed limits that it found are lowered a little."""
    changes = {}
    for gait in gaits:
        parameters = getattr(motions.walk, gait.value)
        limits = {name: round(MARGIN * value, 3) for name, value in parameters if name.startswith("max_")}
        changes[gait.value] = parameters.model_copy(update=limits)
    return motions.replaced({motions.walk_name: motions.walk.model_copy(update=changes)})


def mishaps(trial: Trial) -> float:
    return FALL_COST * (trial.fallen + min(trial.rig.self_collisions, 1))
