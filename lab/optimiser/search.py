"""The search: generations of CMA-ES, each ending in a checkpoint."""

from collections.abc import Iterator, Mapping
from typing import Any

import cma
import numpy as np

from agents.nao.motion.library import Motions
from basics.arrays import Floats
from basics.errors import UserError, printable
from lab.optimiser.checkpoint import Checkpoint, Generation
from lab.optimiser.evaluation import Evaluate, Work
from lab.optimiser.space import Knob, apply
from lab.optimiser.task import Task, find_task

BOUND_COST = 0.002  # for each squared spread by which a candidate is out of bounds, so that the mean comes back


class Distribution:
    """pycma in the coordinates z of x = mean + L z, with L L' the stored covariance. That is how a search resumes."""

    def __init__(self, mean: Floats, covariance: Floats, population: int, seed: int) -> None:
        self._origin, self._shape = mean, np.linalg.cholesky(covariance)
        normal = np.random.default_rng(seed).standard_normal
        options = {"verbose": -9, "verb_log": 0, "seed": np.nan, "randn": lambda *shape: normal(shape)}
        self._cma = cma.CMAEvolutionStrategy(np.zeros(len(mean)), 1.0, options | {"popsize": population})

    def ask(self) -> list[Floats]:
        self._asked = self._cma.ask()
        return [self._origin + self._shape @ z for z in self._asked]

    def tell(self, costs: list[float]) -> None:
        self._cma.tell(self._asked, costs)

    @property
    def mean(self) -> Floats:
        mean: Floats = self._origin + self._shape @ self._cma.mean
        return mean

    @property
    def covariance(self) -> Floats:
        scaled = self._shape * (self._cma.sigma * self._cma.sigma_vec.scaling)
        covariance: Floats = scaled @ self._cma.sm.covariance_matrix @ scaled.T
        return covariance


def search(state: Checkpoint, work: Work, evaluate: Evaluate, population: int, spread: float) -> Iterator[Checkpoint]:
    """The checkpoint after each further generation, without end. `work` has as many seeds as a candidate gets."""
    task = find_task(work.task, work.source)
    while True:
        generation = len(state.history)
        stage = _stage(task, generation)
        base = with_files(work.settings.motions, state.base)
        knobs = _knobs(task, state, base)
        if len(knobs) < 2 or len(state.mean) not in (0, len(knobs)):
            raise UserError(f"{work.task} needs two or more numbers to tune, and the same ones as its checkpoint.")
        mean = np.array(state.mean or np.zeros(len(knobs)))
        covariance = np.array(state.covariance or spread**2 * np.eye(len(knobs)))
        distribution = Distribution(mean, covariance, population, state.seed + generation)
        while _stage(task, len(state.history)) == stage:
            candidates, excesses = zip(*(apply(base, knobs, turns) for turns in distribution.ask()), strict=True)
            seeds = episode_seeds(state.seed, len(state.history), len(work.seeds))
            costs = evaluate(work._replace(stage=stage, seeds=seeds), candidates)
            distribution.tell([cost + BOUND_COST * excess for cost, excess in zip(costs, excesses, strict=True)])
            mean, covariance = distribution.mean, distribution.covariance
            width = float(np.sqrt(np.trace(covariance) / len(knobs)))
            history = (*state.history, Generation(best=min(costs), median=float(np.median(costs)), spread=width))
            update: dict[str, Any] = {"mean": mean.tolist(), "covariance": covariance.tolist(), "history": history}
            if _stage(task, len(history)) != stage:
                reached = apply(base, knobs, mean)[0]
                update |= {"mean": [], "covariance": [], "base": {n: reached.files[n].model_dump() for n in state.base}}
            state = Checkpoint.model_validate(dict(state) | update)
            yield state


def reached(state: Checkpoint, work: Work) -> Motions:
    """The motions at the search's mean. Under noise it is a better winner than the luckiest candidate."""
    task, base = find_task(work.task, work.source), with_files(work.settings.motions, state.base)
    knobs = _knobs(task, state, base)
    return apply(base, knobs, np.array(state.mean))[0] if state.mean else base


def with_files(motions: Motions, files: Mapping[str, Any]) -> Motions:
    return motions.replaced({name: motions.files[name].model_validate(data) for name, data in files.items()})


def episode_seeds(seed: int, generation: int, count: int) -> tuple[int, ...]:
    """Consecutive, so that a task can cycle through its cases by seed; generation -1 is the final test's."""
    first = int(np.random.default_rng([seed, generation + 1]).integers(2**40))
    return tuple(range(first, first + count))


def _knobs(task: Task, state: Checkpoint, motions: Motions) -> list[Knob]:
    knobs = task.stages[_stage(task, len(state.history))].knobs(motions)
    if unknown := set(state.only) - {knob.places[0][-1] for knob in knobs}:
        raise UserError(f"--only names {printable(', '.join(sorted(unknown)))}, which {state.task} does not tune.")
    return [knob for knob in knobs if not state.only or knob.places[0][-1] in state.only]


def _stage(task: Task, generation: int) -> int:
    return generation // task.stage_generations % len(task.stages)
