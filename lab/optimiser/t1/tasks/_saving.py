"""What the goalkeeper's tasks share: how much of a line across the robot its body shuts, and how soon."""

import numpy as np

from agents.motion.requests import Halt, Play, Walk
from basics.arrays import Floats
from lab.optimiser.t1.knobs import keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.t1_trial import Trial
from soccer.competitions import MUJOCO

LOOKS = (20, 30, 40, 50, 60, 70)  # cycles into the motion
GRAZE = 0.05  # a ball that overlaps a part by less rolls on
LATER = 0.15  # the cost of each second that the motion takes


def save_task(name: str, nearest: float, farthest: float) -> Task:
    """The line runs from `nearest` to `farthest` metres to the robot's left."""
    line = np.linspace(nearest, farthest, 30)

    def episode(trial: Trial) -> float:
        for _ in range(trial.random.integers(0, 24)):
            trial.move(Walk(0.0, 0.0, 0.0))
        shut = 0.0
        for cycle in range(1, LOOKS[-1] + 1):
            trial.move(Play(name) if cycle == 1 else Halt())
            shut += _shut_share(trial, line) if cycle in LOOKS else 0.0
        return LATER * sum(frame.seconds for frame in trial.skills.files[name].frames) - shut / len(LOOKS)

    return Task((Stage(lambda skills: keyframe_knobs(skills, name), episode),), episodes=2)


def _shut_share(trial: Trial, line: Floats) -> float:
    """Of the balls that roll across the line. Each part is taken as a row of spheres along its longest side."""
    model, data, ball = trial.robots.model, trial.robots.data, MUJOCO.field.ball_radius
    parts = np.flatnonzero(model.geom_bodyid > 0)
    halves = model.geom_aabb[parts, 3:]
    radii, axes = halves.min(axis=1), data.geom_xmat[parts].reshape(-1, 3, 3)
    reach = axes[np.arange(len(parts)), :, halves.argmax(axis=1)] * (halves.max(axis=1) - radii)[:, None]
    centres = data.geom_xpos[parts] + np.linspace(-1, 1, 3)[:, None, None] * reach
    gaps = np.hypot(line[:, None, None] - centres[..., 1], ball - centres[..., 2]) - radii - ball
    return float(np.mean(gaps.min(axis=(1, 2)) < -GRAZE))
