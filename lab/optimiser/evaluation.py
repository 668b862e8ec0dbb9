"""Run candidates' episodes: here, on a real server, or on Dask workers."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from agents.nao.motion.library import Motions
from agents.nao.settings import NaoSettings
from basics.errors import UserError
from lab.matches.server_address import ServerAddress
from lab.optimiser.task import find_task
from lab.rig.arena import ArenaRig
from lab.rig.base import Rig
from lab.rig.trial import Trial, open_rig


class Work(NamedTuple):
    """All that a worker needs, but the candidates."""

    task: str
    source: str | None
    stage: int
    settings: NaoSettings
    seeds: tuple[int, ...]


Evaluate = Callable[[Work, Sequence[Motions]], list[float]]

_arena_rig = cache(ArenaRig)


def mean_costs(work: Work, candidates: Sequence[Motions], rig: Rig | None = None) -> list[float]:
    episode = find_task(work.task, work.source).stages[work.stage].episode
    rig = rig or _arena_rig(work.settings.robot_type)
    costs = []
    for motions in candidates:
        settings = dataclasses.replace(work.settings, motions=motions)
        costs.append(sum(episode(Trial(rig, settings, seed)) for seed in work.seeds) / len(work.seeds))
    if not all(map(math.isfinite, costs)):
        raise UserError(f"An episode of {work.task} gave a cost that is not a finite number.")
    return costs


@contextmanager
def evaluator(
    robot_type: int, server: ServerAddress | None, workers: int | None, scheduler: str | None
) -> Iterator[Evaluate]:
    """With a server or 0 workers, episodes run in this process. Dask gives a lost worker's share to another."""
    if server or workers == 0:
        with open_rig(robot_type, server) as rig:
            yield lambda work, candidates: mean_costs(work, candidates, rig)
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
        return mean_costs(self.work, self.candidates)
