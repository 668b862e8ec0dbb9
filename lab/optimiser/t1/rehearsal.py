"""`eleven motion play` for the T1: run one keyframe motion, and say what happened."""

import math
from pathlib import Path

import numpy as np

from agents.motion.requests import Halt, Play
from agents.t1.motion.keyframes import NAMES, KeyframeFile
from agents.t1.motion.library import Skills, load_motion
from basics.arrays import Floats
from basics.errors import UserError, printable
from basics.spelling import folded
from lab.motions.rehearsal import SETTLING, STARTS, Report
from lab.optimiser.t1.trial import Trial
from lab.optimiser.t1.workshop import configured_skills
from soccer.t1 import HEAD_PITCH, JOINTS, LEFT_ARM, LEFT_LEG, LOWER, RIGHT_ARM, RIGHT_LEG, UPPER

_NAME = "rehearsed"
# The far ends of head, hands and feet are drawn too: the joint that moves each, and where it is in that joint's frame.
_TIPS = {
    "head": (HEAD_PITCH, (0.01, 0.0, 0.11)),
    "left_hand": (LEFT_ARM + 3, (0.0, 0.24, 0.0)),
    "right_hand": (RIGHT_ARM + 3, (0.0, -0.24, 0.0)),
    "left_toes": (LEFT_LEG + 5, (0.12, 0.0, -0.03)),
    "right_toes": (RIGHT_LEG + 5, (0.12, 0.0, -0.03)),
}
_PARTS = ("torso", *JOINTS, *_TIPS)
_HEAD = _PARTS.index("head")


def rehearse(motion: str, start: str, mirror: bool, config: Path | None, seed: int, plot: Path | None) -> Report:
    """`motion` is a file, or the name of a configured motion. `start` is one of `STARTS`."""
    skills = configured_skills(config)
    file = _find(motion, skills)
    trial = Trial(skills.replaced({_NAME: file}), seed)
    trial.move(Halt())
    if (fall := STARTS[start]) is not None:
        trial.topple(fall, speed=0.5)
        trial.land(Play(_NAME, mirror, hold=True))
    origin, began, poses = trial.body.pose, trial.seconds, list[Floats]()
    trial.watch = lambda: poses.append(_positions(trial))
    trial.move(Play(_NAME, mirror))
    while trial.motion.busy:
        trial.move(Halt())
    seconds = trial.seconds - began
    for _ in range(SETTLING):
        trial.move(Halt())
    if plot:
        from lab.motions.rehearsal_plot import Skeleton, draw_film_strip

        parents = [*trial.robots.model.body_parentid[1:] - 1, *(joint + 1 for joint, _ in _TIPS.values())]
        draw_film_strip(poses, Skeleton(parents, _PARTS, _HEAD, height=1.4), plot)
    step, lowest = origin.step_to(trial.body.pose), min(float(pose[_HEAD, 2]) for pose in poses)
    ends, turned = trial.body.posture.value, math.degrees(step.heading)
    fouls = 0  # this referee has none for self-collision
    return Report(seconds, ends, step.x, step.y, turned, lowest, fouls, _beyond_limits(file), None)


def _find(motion: str, skills: Skills) -> KeyframeFile:
    if folded(motion) in skills.files:
        return skills.files[folded(motion)]
    if not Path(motion).exists():
        names = ", ".join(name.replace("_", "-") for name in skills.files)
        raise UserError(f"There is no motion '{printable(motion)}'. Give a file, or one of {names}.")
    return load_motion(Path(motion))


def _positions(trial: Trial) -> Floats:
    """Of the `_PARTS`, from the ground below the hips. MuJoCo's first body is the world."""
    places, axes = trial.robots.data.xpos[1:], trial.robots.data.xmat[1:].reshape(-1, 3, 3)
    tips = [places[joint + 1] + axes[joint + 1] @ offset for joint, offset in _TIPS.values()]
    return np.asarray(np.vstack([places, *tips]) - (*trial.body.pose.position, 0.0))


def _beyond_limits(motion: KeyframeFile) -> list[str]:
    rows = NAMES.rows([frame.angles_deg for frame in motion.frames])
    return [JOINTS[joint] for joint in np.flatnonzero(((rows < LOWER) | (rows > UPPER)).any(axis=0))]
