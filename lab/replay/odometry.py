"""Fits the scales of the walk's odometry by least squares (ITAndroids, equation 2).

The robot walks with random commands. Each stretch with one command is called a leg, as of a journey.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from agents.motion.requests import Walk
from agents.nao.settings import NaoSettings
from basics.errors import UserError
from basics.progress import progress
from lab.matches.server_address import ServerAddress
from lab.rig.trial import Trial, open_rig
from soccer.geometry import Pose, wrap

_LEG_CYCLES = 100  # the length of a leg
_LEGS_PER_TRIAL = 4
# The range of the commands: forwards and sideways in m/s, and turning in rad/s.
_LOWEST_SPEEDS = -0.3, -0.3, -1.0
_HIGHEST_SPEEDS = 0.8, 0.3, 1.0


class Leg(NamedTuple):
    """A stretch of walking with one command."""

    poses: Sequence[Pose]  # the true ones, before each cycle and after the last
    steps: Sequence[Pose]  # each cycle's displacement, by odometry


class Fit(NamedTuple):
    """The three fitted scales, and how well they do."""

    forward: float
    sideways: float
    turn: float
    legs: int
    error_before: float  # m; the root mean square error at the end of a leg, with scales of 1
    error_after: float  # the same with the fitted scales


def measure_odometry(settings: NaoSettings, server: ServerAddress | None, trials: int, seed: int) -> Fit:
    legs: list[Leg] = []
    with open_rig(settings.robot_type, server) as rig, progress("Walking", trials) as advance:
        for index in range(trials):
            legs += _walk_about(Trial(rig, settings, seed + index))
            advance()
    return fit_scales(legs)


def fit_scales(legs: Sequence[Leg]) -> Fit:
    """Fit the scales a (forward), b (sideways) and c (turn).

    A leg's displacement is the sum of R(heading) (a dx, b dy), which is linear in a and b. Its turn is c times the sum
    of the odometry's turns.
    """
    if len(legs) < 3:
        raise UserError("The robot fell too often to measure its walk. Try more --trials, or steadier walk parameters.")
    design = []  # two rows for each leg, for x and y: its displacement for each unit of a and of b
    moved = []  # the true displacements, in the same rows
    turns = []  # each leg's turn by odometry, and its true turn
    for poses, steps in legs:
        headings = np.array([pose.heading for pose in poses])
        cos, sin = np.cos(headings[:-1]), np.sin(headings[:-1])
        forward, sideways, turn = np.transpose(steps)
        design += [(cos @ forward, -sin @ sideways), (sin @ forward, cos @ sideways)]
        moved += [poses[-1].x - poses[0].x, poses[-1].y - poses[0].y]
        turns.append((turn.sum(), sum(map(wrap, np.diff(headings)))))
    scales = np.linalg.lstsq(design, moved)[0]
    by_odometry, turned = np.transpose(turns)
    before, after = (math.dist(np.array(design) @ each, moved) / math.sqrt(len(legs)) for each in (np.ones(2), scales))
    turn_scale = by_odometry @ turned / (by_odometry @ by_odometry)
    return Fit(float(scales[0]), float(scales[1]), float(turn_scale), len(legs), before, after)


def as_yaml(fit: Fit) -> str:
    return (
        f"# For team.yaml. Over {fit.legs} legs of 2 s, the error falls from {100 * fit.error_before:.1f} "
        f"to {100 * fit.error_after:.1f} cm.\nlocalization:\n  odometry:\n"
        f"    forward: {fit.forward:.3f}\n    sideways: {fit.sideways:.3f}\n    turn: {fit.turn:.3f}"
    )


def _walk_about(trial: Trial) -> Iterator[Leg]:
    trial.settle()
    for _ in range(_LEGS_PER_TRIAL):
        forward, sideways, turn = trial.random.uniform(_LOWEST_SPEEDS, _HIGHEST_SPEEDS).tolist()
        poses, steps = [trial.rig.pose], []
        for _ in range(_LEG_CYCLES):
            trial.move(Walk(forward, sideways, turn))
            if trial.fallen:
                return
            poses.append(trial.rig.pose)
            steps.append(trial.motion.odometry or Pose(0.0, 0.0, 0.0))
        yield Leg(poses, steps)
