"""The goalkeeper's block of a ball that comes straight at it, and its dive to the left."""

import numpy as np

from agents.motion.requests import Halt
from basics.arrays import Floats
from lab.optimiser.nao.costs import has_hit_itself, is_recovering
from lab.optimiser.saving import mean_shut_share, save_task
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS
from soccer.nao import robot_model

LOOK_CYCLES = (20, 30, 40, 50, 60)  # after the motion's start
PART_RADIUS = 0.04  # metres
HIGHEST_PART = 0.13  # metres; a part whose centre is higher lets a rolling ball through
PATIENCE_SECONDS = 6.0
COST_PER_SECOND = 0.04  # until the robot is up again
SELF_COLLISION_COST = 0.5


def episode(trial: Trial, name: str, line: Floats) -> float:
    trial.settle()
    trial.stumble(0.3)
    start_y = trial.rig.pose.y
    shut = mean_shut_share(trial.move, name, LOOK_CYCLES, lambda: _shut_share(trial, line, start_y))
    while trial.seconds < PATIENCE_SECONDS and is_recovering(trial):
        trial.move(Halt(), get_up=True)
    return COST_PER_SECOND * trial.seconds - shut + SELF_COLLISION_COST * has_hit_itself(trial)


def _shut_share(trial: Trial, line: Floats, start_y: float) -> float:
    """Return the share of the line's points at which a rolling ball would hit the robot."""
    solid_parts = np.flatnonzero(robot_model(trial.rig.robot_type).collides).tolist()
    positions = (trial.rig.part(part).position for part in solid_parts)
    low_parts_aside = [y - start_y for _, y, z in positions if z < HIGHEST_PART]
    gaps = np.abs(line[:, None] - np.array([*low_parts_aside, np.inf])).min(axis=1)
    return float(np.mean(gaps < PART_RADIUS + BALL_RADIUS))


BLOCK = save_task("block", episode, nearest=-0.35, farthest=0.35, points=25, episodes=1)
DIVE = save_task("dive", episode, nearest=0.15, farthest=1.0, points=25, episodes=1)
