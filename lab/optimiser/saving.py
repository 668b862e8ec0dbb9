"""A goalkeeper's save, on either robot: how much of a line across the robot its body shuts, and how soon."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from agents.motion.requests import Halt, Play, Request
from basics.arrays import Floats
from lab.optimiser.definition import Stage, Task
from lab.optimiser.space import keyframe_knobs

_SPREAD_DEG = 20.0

Trial = TypeVar("Trial")


def save_task(
    name: str,
    episode: Callable[[Trial, str, Floats], float],
    nearest: float,
    farthest: float,
    points: int,
    episodes: int,
) -> Task:
    """Return the task of shutting a line that runs from `nearest` to `farthest` metres to the robot's left.

    The line is tested at a number of `points`. `episode` gets the trial, the motion's name and those points.
    """
    line = np.linspace(nearest, farthest, points)
    knobs = partial(keyframe_knobs, name=name, degrees=_SPREAD_DEG)
    return Task((Stage(knobs, lambda trial: episode(trial, name, line)),), episodes)


def mean_shut_share(
    move: Callable[[Request], None], name: str, look_cycles: Sequence[int], shut_share: Callable[[], float]
) -> float:
    """Play the motion, and average the share of the line that is shut at each of `look_cycles` after its start."""
    shares = []
    for cycle in range(1, look_cycles[-1] + 1):
        move(Play(name) if cycle == 1 else Halt())
        if cycle in look_cycles:
            shares.append(shut_share())
    return sum(shares) / len(shares)
