"""The goalkeeper's block, which shuts the way past both its feet, and its dive to the left."""

import numpy as np

from agents.motion.requests import Walk
from basics.arrays import Floats
from lab.motions.t1.trial import Trial
from lab.optimiser.saving import mean_shut_share, save_task
from soccer.competitions import MUJOCO

LOOK_CYCLES = (20, 30, 40, 50, 60, 70)  # after the motion's start
LEAST_OVERLAP = 0.05  # metres; a ball that overlaps a part by less rolls on
COST_PER_SECOND = 0.15  # that the motion takes
_GAIT_CYCLES = 24  # the save may begin at any moment of a stride


def episode(trial: Trial, name: str, line: Floats) -> float:
    for _ in range(trial.random.integers(0, _GAIT_CYCLES)):
        trial.move(Walk(0.0, 0.0, 0.0))
    shut = mean_shut_share(trial.move, name, LOOK_CYCLES, lambda: _shut_share(trial, line))
    return COST_PER_SECOND * sum(frame.seconds for frame in trial.skills.files[name].frames) - shut


def _shut_share(trial: Trial, line: Floats) -> float:
    """Return the share of the line's points at which a rolling ball would hit the robot.

    Each part is taken as a row of three spheres along its longest side.
    """
    model, data = trial.robots.model, trial.robots.data
    ball_radius = MUJOCO.field.ball_radius
    parts = np.flatnonzero(model.geom_bodyid > 0)
    half_sizes = model.geom_aabb[parts, 3:]
    radii = half_sizes.min(axis=1)
    long_axes = data.geom_xmat[parts].reshape(-1, 3, 3)[np.arange(len(parts)), :, half_sizes.argmax(axis=1)]
    to_end_sphere = long_axes * (half_sizes.max(axis=1) - radii)[:, None]
    centres = data.geom_xpos[parts] + np.linspace(-1, 1, 3)[:, None, None] * to_end_sphere
    gaps = np.hypot(line[:, None, None] - centres[..., 1], ball_radius - centres[..., 2]) - radii - ball_radius
    return float(np.mean(gaps.min(axis=(1, 2)) < -LEAST_OVERLAP))


BLOCK = save_task("block", episode, nearest=-0.6, farthest=0.6, points=30, episodes=2)
DIVE = save_task("dive", episode, nearest=0.4, farthest=1.6, points=30, episodes=2)
