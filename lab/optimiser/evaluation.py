"""Run candidates' episodes: here, on a real server, or on Dask workers."""

import dataclasses
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from agents.nao.motion.library import Motions
from agents.nao.settings import NaoSettings
from basics.errors import UserError
from basics.user_code import describe_failure
from lab.matches.server_address import ServerAddress
from lab.optimiser.task import find_task
from lab.rig.arena import ArenaRig
from lab.rig.base import Rig
from lab.rig.lasting import LastingRig
from lab.rig.trial import Trial


class Work(NamedTuple):
    """All that a worker needs, but the candidates."""

    task: str
    source: str | None
    stage: int
    settings: NaoSettings
    seeds: tuple[int, ...]


Evaluate = Callable[[Work, Sequence[Motions]], list[float]]
_Episode = Callable[[Rig], float]

_arena_rig = cache(ArenaRig)
_arena_lock = threading.Lock()  # a Dask worker's threads share one rig, and a user's task may keep state of its own


@contextmanager
def evaluator(
    robot_type: int, server: ServerAddress | None, workers: int | None, scheduler: str | None
) -> Iterator[Evaluate]:
    """With a server or 0 workers, episodes run in this process. Dask gives a lost worker's share to another."""
    if server:
        with closing(LastingRig(robot_type, server)) as rig:
            yield lambda work, candidates: _mean_costs(work, candidates, rig.run)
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
        with _arena_lock:
            rig = _arena_rig(self.work.settings.robot_type)
            return _mean_costs(self.work, self.candidates, lambda episode: episode(rig))


def _mean_costs(work: Work, candidates: Sequence[Motions], run: Callable[[_Episode], float]) -> list[float]:
    return [
        sum(run(partial(_cost, work, motions, seed)) for seed in work.seeds) / len(work.seeds) for motions in candidates
    ]


def _cost(work: Work, motions: Motions, seed: int, rig: Rig) -> float:
    episode = find_task(work.task, work.source).stages[work.stage].episode
    trial = Trial(rig, dataclasses.replace(work.settings, motions=motions), seed)
    try:
        cost = float(episode(trial))
    except Exception as error:
        if work.source is None or isinstance(error, UserError):
            raise
        raise UserError(describe_failure(error, Path(work.task))) from error
    if not math.isfinite(cost):
        raise UserError(f"An episode of {work.task} gave a cost that is not a finite number.")
    return cost
