"""What the walking tasks share: the knobs of a gait, and ways to measure a walk."""

from collections.abc import Callable, Sequence

import numpy as np

from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.library import Motions
from agents.nao.motion.walk.parameters import GaitParameters
from basics.arrays import Floats
from lab.optimiser.space import Knob, parameter_knobs
from lab.rig.trial import Trial
from soccer.field import CYCLE

WOBBLE_COST = 2.0  # for each radian by which the torso's tilt varies
SAFE_SHARE_OF_SPEED = 0.94
STUMBLE_STRENGTH = 1.3  # rad/s, of the legs' joints
STUMBLES_PER_SECOND = 0.7
_SPEED_LIMITS = ("max_", "mix", "braking", "acceleration", "sideways_acceleration", "turn_acceleration")
_CYCLES_PER_SAMPLE = 9  # between two looks at the true pose
_UNUSED_BY_ENGINE = {"zmp": ("sway", "sway_early", "surge"), "parametric": ("double_support", "pendulum_height")}


def gait_knobs(motions: Motions, gaits: Sequence[Gait], wanted: Callable[[str], bool] = lambda _: True) -> list[Knob]:
    """Return one set of knobs that all of `gaits` share, starting from the values of the first."""
    unused = _UNUSED_BY_ENGINE[motions.walk.engine]
    owners = [(motions.walk_name, gait.value) for gait in gaits]
    return parameter_knobs(GaitParameters, owners, lambda name: name not in unused and wanted(name))


def shapes_the_step(parameter: str) -> bool:
    """Tell whether a gait's parameter is one of the step itself, and not a limit of speed or acceleration."""
    return not parameter.startswith(_SPEED_LIMITS)


def walk_for(trial: Trial, request: Walk | Halt, seconds: float, stumbling: bool = True) -> Floats:
    """Walk, and return the true mean velocity (forward, sideways, turn) in the robot's frame.

    A fallen robot counts as still.
    """
    travel = np.zeros(3)
    pose = trial.rig.pose
    samples = max(round(seconds / CYCLE / _CYCLES_PER_SAMPLE), 1)
    for _ in range(samples):
        if stumbling and trial.random.random() < STUMBLES_PER_SECOND * _CYCLES_PER_SAMPLE * CYCLE:
            trial.stumble(STUMBLE_STRENGTH)
        for _ in range(_CYCLES_PER_SAMPLE):
            trial.move(request)
        if trial.fallen:
            break
        before = pose
        pose = trial.rig.pose
        turn = before.step_to(pose).heading
        half_turned = before._replace(heading=before.heading + turn / 2)
        travel += (*half_turned.to_local(pose.position), turn)
    return travel / (samples * _CYCLES_PER_SAMPLE * CYCLE)


def watch_wobble(trial: Trial) -> Callable[[], float]:
    """Return a function that gives the cost of the torso's swaying from now on. A safe walk sways little."""
    ups: list[Floats] = []
    trial.watch = lambda body: ups.append(body.up)
    return lambda: WOBBLE_COST * float(np.linalg.norm(np.array(ups)[:, :2].std(axis=0)))


def with_margin(motions: Motions, gaits: Sequence[Gait]) -> Motions:
    """Lower the speed limits that a search has found a little, since it ends at the edge of falling."""
    changes = {}
    for gait in gaits:
        parameters = getattr(motions.walk, gait.value)
        limits = {name: round(SAFE_SHARE_OF_SPEED * value, 3) for name, value in parameters if name.startswith("max_")}
        changes[gait.value] = parameters.model_copy(update=limits)
    return motions.replaced({motions.walk_name: motions.walk.model_copy(update=changes)})
