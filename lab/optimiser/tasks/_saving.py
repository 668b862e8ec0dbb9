"""What the goalkeeper's tasks share: how much of a line across the robot its body shuts, and how soon."""

import numpy as np

from agents.motion.requests import Halt, Play
from lab.optimiser.space import keyframe_knobs
from lab.optimiser.task import Stage, Task
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS
from soccer.nao import robot_model

LOOKS = (20, 30, 40, 50, 60)  # cycles into the motion
PART_RADIUS = 0.04
LOW = 0.13  # a part whose centre is higher lets a rolling ball through


def save_task(name: str, nearest: float, farthest: float) -> Task:
    """The line runs from `nearest` to `farthest` metres to the robot's left. It must be able to get up afterwards."""
    line = np.linspace(nearest, farthest, 25)

    def episode(trial: Trial) -> float:
        trial.settle()
        trial.stumble(0.3)
        origin, shut = trial.rig.pose, 0.0
        solid = np.flatnonzero(robot_model(trial.rig.robot_type).collides).tolist()
        for cycle in range(1, LOOKS[-1] + 1):
            trial.move(Play(name) if cycle == 1 else Halt())
            if cycle in LOOKS:
                low = [y - origin.y for _, y, z in (trial.rig.part(part).position for part in solid) if z < LOW]
                gaps = np.abs(line[:, None] - np.array([*low, np.inf])).min(axis=1)
                shut += float(np.mean(gaps < PART_RADIUS + BALL_RADIUS)) / len(LOOKS)
        while trial.seconds < 6 and (trial.fallen or trial.motion.busy or trial.motion.handing_over):
            trial.move(Halt(), get_up=True)
        return 0.04 * trial.seconds - shut + 0.5 * min(trial.rig.self_collisions, 1)

    return Task((Stage(lambda motions: keyframe_knobs(motions, name, 20.0), episode),), episodes=1)
