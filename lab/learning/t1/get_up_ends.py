"""The states in which the shipped get-ups leave a T1, so that the walk can practise taking over from them.

A get-up ends in a deep crouch with the legs apart, and the torso still swings forward at up to 10 rad/s.
"""

from functools import cache

import numpy as np

from agents.t1.motion.library import load_motion
from agents.t1.motion.posture import FIRM, STANCE
from basics.arrays import Floats
from basics.shipped import SHIPPED_CONFIG
from lab.learning.t1.model import set_gains, whole_model
from lab.learning.t1.robots import T1Robots

_LYING_LEANS = {"get-up-front.yaml": np.pi / 2, "get-up-back.yaml": -np.pi / 2}  # rad forward
_ROBOTS = 100  # for each get-up
_SETTLING_CYCLES = 25
_JOLT = np.array([0.3, 0.3, 0.3, 1.5, 1.0, 1.0])  # The spread of the torso's velocity and spin as a get-up begins.


@cache
def get_up_ends() -> tuple[Floats, Floats]:
    """Return MuJoCo's qpos and qvel of the whole robot, with a row for each get-up that has ended upright."""
    rng = np.random.default_rng(0)
    places, speeds = zip(*(_play(name, lean, rng) for name, lean in _LYING_LEANS.items()), strict=True)
    return np.concatenate(places), np.concatenate(speeds)


def _play(file_name: str, lean: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Lay robots down, and play one get-up. They get a jolt first, since in a match they still rock."""
    motion = load_motion(SHIPPED_CONFIG / "mujoco" / "motions" / file_name)
    model = whole_model(ball=False)
    set_gains(model, FIRM)
    robots = T1Robots(model, _ROBOTS)
    first_pose = motion.path(STANCE, mirrored=False, frames=slice(1))[-1]
    for robot in range(_ROBOTS):
        robots.put(robot, first_pose, lean)
    for _ in range(_SETTLING_CYCLES):
        robots.cycle(np.tile(first_pose, (_ROBOTS, 1)))
    robots.speeds[:, : len(_JOLT)] += rng.normal(0, _JOLT, (_ROBOTS, len(_JOLT)))
    for targets in motion.path(first_pose, mirrored=False):
        robots.cycle(np.tile(targets, (_ROBOTS, 1)))
    upright = ~robots.failed
    return robots.places[upright], robots.speeds[upright]
