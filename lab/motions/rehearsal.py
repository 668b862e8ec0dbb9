"""Run one keyframe motion or kick on a rig, and say what happened."""

import dataclasses
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from agents.motion.requests import Halt, Play
from agents.nao.motion.keyframes import KeyframeFile, joint_rows
from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.library import NAMES, load_motion
from agents.nao.settings import NaoSettings
from basics.arrays import Floats
from basics.errors import UserError
from lab.optimiser.tasks._kicking import shoot
from lab.rig.base import Rig
from lab.rig.trial import Trial
from soccer.geometry import Point
from soccer.nao import HEAD, Joint, robot_model

STARTS = {"standing": None, "front": 0.0, "back": math.pi, "left": math.pi / 2, "right": -math.pi / 2}
SETTLING = 50  # cycles before and after
_NAME = "rehearsed"


class Report(NamedTuple):
    seconds: float
    ends: str  # upright, or the side that it lies on, one second later
    moved_forward: float
    moved_left: float
    turned_deg: float
    lowest_head: float
    self_collisions: int
    beyond_limits: list[str]  # joints that the file asks too much of
    ball: Point | None  # where a kick's ball stopped, from where it lay, with x along the aim

    def describe(self) -> str:
        ends = "upright" if self.ends == "upright" else f"lying on its {self.ends}"
        lines = [
            f"The ball moved after {self.seconds:.2f} s, and stopped {self.ball.x:.2f} m on, {self.ball.y:.2f} m left."
            if self.ball
            else f"The motion took {self.seconds:.2f} s.",
            f"The robot ends {ends}, {self.moved_forward:.2f} m on, {self.moved_left:.2f} m left, "
            f"turned by {self.turned_deg:.0f} degrees.",
            f"Lowest head: {self.lowest_head:.2f} m. Self-collision fouls: {self.self_collisions}.",
        ]
        if self.beyond_limits:
            lines.append(f"Held back at their limits: {', '.join(self.beyond_limits)}.")
        return "\n".join(lines)


def rehearse(
    motion: str, rig: Rig, settings: NaoSettings, start: str, mirrored: bool, distance: float, seed: int
) -> tuple[Report, list[Floats]]:
    """`motion` is a file, or the name of a configured motion. Also gives every part's position in each cycle."""
    name = motion.replace("-", "_")
    file = settings.motions.files[name] if name in NAMES else load_motion(Path(motion))
    if not isinstance(file, KeyframeFile | KickFile):
        raise UserError(f"{motion} is not a keyframe motion or a kick. `eleven bench motion` measures the walk.")
    trial = Trial(rig, dataclasses.replace(settings, motions=settings.motions.replaced({_NAME: file})), seed)
    _prepare(trial, STARTS[start])
    origin = rig.pose
    poses: list[Floats] = []
    trial.watch = lambda body: poses.append(body.positions)
    if isinstance(file, KickFile):
        shot = shoot(trial, _NAME, distance)
        seconds, ball = shot.seconds, shot.rest
    else:
        for _ in range(SETTLING if trial.fallen else 0):  # as in a match, a fallen robot first comes to rest
            trial.move(Play(_NAME, mirrored, hold=True))
        began = trial.seconds
        trial.move(Play(_NAME, mirrored))
        while trial.motion.busy:
            trial.move(Halt())
        seconds, ball = trial.seconds - began, None
        trial.rest(SETTLING)
    step = origin.step_to(rig.pose)
    lowest = min(float(positions[HEAD, 2]) for positions in poses)
    beyond = _beyond_limits(file, rig.robot_type) if isinstance(file, KeyframeFile) else []
    ends = trial.body.posture.value
    return Report(
        seconds, ends, step.x, step.y, math.degrees(step.heading), lowest, rig.self_collisions, beyond, ball
    ), poses


def _prepare(trial: Trial, fall: float | None) -> None:
    trial.settle()
    if fall is not None:
        trial.topple(fall)
        trial.rest(SETTLING)


def _beyond_limits(motion: KeyframeFile, robot_type: int) -> list[str]:
    low, high = robot_model(robot_type).limits.T
    rows = joint_rows([frame.angles_deg for frame in motion.frames])[:, : len(low)]
    return [Joint(joint).name.lower() for joint in np.flatnonzero(((rows < low) | (rows > high)).any(axis=0)).tolist()]
