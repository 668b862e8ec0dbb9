"""Runs candidates' episodes: here, on a real server, or on workers."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from agents.nao.settings import NaoSettings
from basics.errors import UserError
from basics.user_code import describe_failure
from lab.common.workers import workers
from lab.matches.server_address import ServerAddress
from lab.optimiser.space import MotionSet
from lab.optimiser.task import Task, find_task
from lab.optimiser.workshop import RobotSettings, workshop_of
from lab.rig.lasting import LastingRig
from lab.rig.trial import Trial


class Work(NamedTuple):
    """All that a worker needs, apart from the candidates."""

    task: str
    source: str | None  # of a user's task file
    stage: int
    settings: RobotSettings
    seeds: tuple[int, ...]  # of each candidate's episodes
    platform: str = "simspark"

    def find_task(self) -> Task:
        return find_task(self.task, self.source, self.platform)


Evaluate = Callable[[Work, Sequence[MotionSet]], list[float]]  # gives each candidate's mean cost


@contextmanager
def evaluator(
    robot_type: int, server: ServerAddress | None, count: int | None, scheduler: str | None
) -> Iterator[Evaluate]:
    """Yield a function that evaluates candidates. With a server or a `count` of 0, episodes run in this process."""
    if server:
        with closing(LastingRig(robot_type, server)) as rig:
            cost = partial(_cost_on_server, rig)
            yield lambda work, candidates: [_mean_cost(cost, work, motions) for motions in candidates]
        return
    with workers(count, scheduler) as pool:

        def on_workers(work: Work, candidates: Sequence[MotionSet]) -> list[float]:
            costs = {index: cost for (index, _), cost in pool.each(_numbered_cost, work, enumerate(candidates))}
            return [costs[index] for index in range(len(candidates))]

        yield on_workers


def _numbered_cost(work: Work, candidate: tuple[int, MotionSet]) -> float:
    return _mean_cost(_cost_here, work, candidate[1])


def _mean_cost(cost: Callable[[Work, RobotSettings, int], float], work: Work, motions: MotionSet) -> float:
    settings = dataclasses.replace(work.settings, motions=motions)
    return sum(cost(work, settings, seed) for seed in work.seeds) / len(work.seeds)


def _cost_here(work: Work, settings: RobotSettings, seed: int) -> float:
    return _cost(work, workshop_of(work.platform).trial(settings, seed))


def _cost_on_server(server: LastingRig, work: Work, settings: RobotSettings, seed: int) -> float:
    assert isinstance(settings, NaoSettings)  # only its motions are tuned on a server
    return server.run(lambda rig: _cost(work, Trial(rig, settings, seed)))


def _cost(work: Work, trial: object) -> float:
    episode = work.find_task().stages[work.stage].episode
    try:
        cost = float(episode(trial))
    except Exception as error:
        if work.source is None or isinstance(error, UserError):
            raise
        raise UserError(describe_failure(error, Path(work.task))) from error
    if not math.isfinite(cost):
        raise UserError(f"An episode of {work.task} gave a cost that is not a finite number.")
    return cost
