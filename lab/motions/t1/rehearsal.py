"""`eleven motion play` for the T1: runs one keyframe motion, and says what happened."""

import math
from pathlib import Path

import numpy as np

from agents.motion.requests import Halt, Play
from agents.t1.motion.keyframes import NAMES, KeyframeFile
from agents.t1.motion.library import Skills, load_motion
from basics.arrays import Floats
from basics.errors import UserError, printable
from basics.spelling import folded
from lab.motions.report import FALL_DIRECTIONS, SETTLING_CYCLES, Report
from lab.motions.t1.trial import Trial, configured_skills
from soccer.t1 import HEAD_PITCH, JOINTS, LEFT_ARM, LEFT_LEG, LOWER, RIGHT_ARM, RIGHT_LEG, UPPER

_MOTION_NAME = "rehearsed"
_PICTURE_HEIGHT = 1.4  # m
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
    """Play `motion`, which is a file or the name of a configured motion. `start` is a key of `FALL_DIRECTIONS`."""
    skills = configured_skills(config)
    file = _find(motion, skills)
    trial = Trial(skills.replaced({_MOTION_NAME: file}), seed)
    trial.move(Halt())
    if (direction := FALL_DIRECTIONS[start]) is not None:
        trial.topple(direction, speed=0.5)
        trial.land(Play(_MOTION_NAME, mirror, hold=True))

    origin = trial.body.pose
    poses: list[Floats] = []
    trial.watch = lambda: poses.append(_positions(trial))
    seconds = _play(trial, mirror)
    if plot:
        _plot(trial, poses, plot)

    moved = origin.step_to(trial.body.pose)
    return Report(
        seconds=seconds,
        ends=trial.body.posture.value,
        moved_forward=moved.x,
        moved_left=moved.y,
        turned_deg=math.degrees(moved.heading),
        lowest_head=min(float(positions[_HEAD, 2]) for positions in poses),
        self_collisions=0,  # this server's referee has no such foul
        beyond_limits=_beyond_limits(file),
    )


def _play(trial: Trial, mirror: bool) -> float:
    """Play the keyframes, let the robot settle, and return the seconds that the keyframes took."""
    began = trial.seconds
    trial.move(Play(_MOTION_NAME, mirror))
    while trial.motion.busy:
        trial.move(Halt())
    seconds = trial.seconds - began
    for _ in range(SETTLING_CYCLES):
        trial.move(Halt())
    return seconds


def _plot(trial: Trial, poses: list[Floats], path: Path) -> None:
    from lab.motions.film_strip import Skeleton, draw_film_strip  # it needs the plot extra

    parents_of_bodies = trial.robots.model.body_parentid[1:] - 1
    parents_of_tips = [joint + 1 for joint, _ in _TIPS.values()]
    draw_film_strip(poses, Skeleton([*parents_of_bodies, *parents_of_tips], _PARTS, _HEAD, _PICTURE_HEIGHT), path)


def _find(motion: str, skills: Skills) -> KeyframeFile:
    if folded(motion) in skills.files:
        return skills.files[folded(motion)]
    if not Path(motion).exists():
        names = ", ".join(name.replace("_", "-") for name in skills.files)
        raise UserError(f"There is no motion '{printable(motion)}'. Give a file, or one of {names}.")
    return load_motion(Path(motion))


def _positions(trial: Trial) -> Floats:
    """Return the position of each of the `_PARTS`, in metres from the ground below the hips."""
    places = trial.robots.data.xpos[1:]  # MuJoCo's first body is the world
    axes = trial.robots.data.xmat[1:].reshape(-1, 3, 3)
    tips = [places[joint + 1] + axes[joint + 1] @ offset for joint, offset in _TIPS.values()]
    return np.asarray(np.vstack([places, *tips]) - (*trial.body.pose.position, 0.0))


def _beyond_limits(motion: KeyframeFile) -> list[str]:
    rows = NAMES.rows([frame.angles_deg for frame in motion.played_frames])
    return [JOINTS[joint] for joint in np.flatnonzero(((rows < LOWER) | (rows > UPPER)).any(axis=0))]
