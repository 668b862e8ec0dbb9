"""Run candidates' episodes: here, on a real server, or on Dask workers."""

import dataclasses
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from agents.nao.motion.library import Motions
from basics.errors import UserError
from basics.user_code import describe_failure
from lab.matches.server_address import ServerAddress
from lab.optimiser.task import Task, find_task
from lab.optimiser.workshop import workshop_of
from lab.rig.lasting import LastingRig
from lab.rig.trial import Trial


class Work(NamedTuple):
    """All that a worker needs, but the candidates."""

    task: str
    source: str | None
    stage: int
    settings: Any  # of the platform's robot
    seeds: tuple[int, ...]
    platform: str = "simspark"

    def find_task(self) -> Task:
        return find_task(self.task, self.source, self.platform)


Evaluate = Callable[[Work, Sequence[Motions]], list[float]]

_one_at_a_time = threading.Lock()  # a Dask worker's threads share one rig, and a user's task may keep state of its own


@contextmanager
def evaluator(
    robot_type: int, server: ServerAddress | None, workers: int | None, scheduler: str | None
) -> Iterator[Evaluate]:
    """With a server or 0 workers, episodes run in this process. Dask gives a lost worker's share to another."""
    if server:
        with closing(LastingRig(robot_type, server)) as rig:
            yield lambda work, candidates: _mean_costs(work, candidates, partial(_cost_on_server, rig))
        return
    if workers == 0:
        yield lambda work, candidates: _Share(work, candidates)()
        return
    from lab.common.cluster import cluster

    with cluster(workers, scheduler) as client:

        def spread(work: Work, candidates: Sequence[Motions]) -> list[float]:
            size = math.ceil(len(candidates) / (2 * max(len(client.nthreads()), 1)))
            shares = [candidates[start : start + size] for start in range(0, len(candidates), size)]
            futures = [client.submit(_Share(work, share), pure=False, retries=2) for share in shares]
            return [cost for costs in client.gather(futures) for cost in costs]

        yield spread


@dataclasses.dataclass
class _Share:
    """A call that Dask passes on whole, where it would take tuples and dataclass arguments apart."""

    work: Work
    candidates: Sequence[Motions]

    def __call__(self) -> list[float]:
        with _one_at_a_time:
            return _mean_costs(self.work, self.candidates, _cost_here)


def _mean_costs(work: Work, candidates: Sequence[Motions], cost: Callable[[Work, Any, int], float]) -> list[float]:
    each = (dataclasses.replace(work.settings, motions=motions) for motions in candidates)
    return [sum(cost(work, settings, seed) for seed in work.seeds) / len(work.seeds) for settings in each]


def _cost_here(work: Work, settings: Any, seed: int) -> float:
    return _cost(work, workshop_of(work.platform).trial(settings, seed))


def _cost_on_server(server: LastingRig, work: Work, settings: Any, seed: int) -> float:
    return server.run(lambda rig: _cost(work, Trial(rig, settings, seed)))


def _cost(work: Work, trial: Any) -> float:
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
