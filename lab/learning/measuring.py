"""What a trained run or strike really does. `eleven train` notes it in the file, and players plan with it."""

from collections.abc import Iterator

import numpy as np

from agents.nao.skills.measured import Measured
from agents.nao.skills.strike import LONGEST, SHORTEST
from agents.neural.network import Network
from lab.learning.run_task import RunTask
from lab.learning.strike_task import StrikeTask

_GATHERING_STEPS, _SPRINTING_STEPS, _KICKING_STEPS = 60, 50, 60


def measure(task: RunTask, network: Network) -> Measured:
    """Medians over all the task's robots, with no exploration and no pushes."""
    task.begin_sprints()
    speeds = [task.speeds for _ in _steps(task, network, _GATHERING_STEPS + _SPRINTING_STEPS)]
    speed = float(np.median(np.mean(speeds[_GATHERING_STEPS:], axis=0)))
    if not isinstance(task, StrikeTask):
        return Measured(run_speed=speed)
    shortest, longest = (_length(task, network, wanted) for wanted in (SHORTEST, LONGEST))
    return Measured(run_speed=speed, shortest_strike=min(shortest, longest), longest_strike=longest)


def _length(task: StrikeTask, network: Network, wanted: float) -> float:
    task.begin_run_ups(wanted)
    lengths = [length for _ in _steps(task, network, _KICKING_STEPS) for length in task.kicks.length]
    return float(np.median(lengths or [0.0]))


def _steps(task: RunTask, network: Network, count: int) -> Iterator[None]:
    for _ in range(count):
        task.step(network(task.observe()))
        yield
