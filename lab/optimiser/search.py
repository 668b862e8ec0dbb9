"""A search over plain vectors: generations of CMA-ES, each ending in a checkpoint."""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import cma
import numpy as np

from basics.arrays import Floats
from basics.progress import progress
from lab.optimiser import checkpoint
from lab.optimiser.checkpoint import Generation, State
from lab.optimiser.plot import plot_convergence

BOUND_COST = 0.002  # for each squared spread by which a candidate is out of bounds, so that the mean comes back
PLOT_EVERY = 60.0  # seconds

Candidate = TypeVar("Candidate")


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


def evolve(
    state: State,
    size: int,
    population: int,
    spread: float,
    build: Callable[[Floats], tuple[Candidate, float]],
    judge: Callable[[Sequence[Candidate], int], list[float]],
) -> Iterator[State]:
    """The checkpoint after each further generation, without end.

    `build` makes a candidate from a vector of `size` turns, and tells how far the bounds held it back, squared.
    `judge` gives the costs of a generation's candidates, and is told that generation's number.
    """
    mean = np.array(state.mean or np.zeros(size))
    covariance = np.array(state.covariance or spread**2 * np.eye(size))
    distribution = Distribution(mean, covariance, population, state.seed + len(state.history))
    while True:
        candidates, excesses = zip(*map(build, distribution.ask()), strict=True)
        costs = judge(candidates, len(state.history))
        distribution.tell([cost + BOUND_COST * excess for cost, excess in zip(costs, excesses, strict=True)])
        mean, covariance = distribution.mean, distribution.covariance
        width = float(np.sqrt(np.trace(covariance) / size))
        history = (*state.history, Generation(best=min(costs), median=float(np.median(costs)), spread=width))
        update = {"mean": mean.tolist(), "covariance": covariance.tolist(), "history": history}
        state = state.model_validate(dict(state) | update)
        yield state


def run_generations(state: State, states: Iterator[State], total: int, title: str, folder: Path) -> tuple[State, float]:
    """Take `states` until there are `total` generations, saving each, showing progress and plotting.

    Returns the last, and the generations per second.
    """
    done, moments = len(state.history), [time.monotonic()]
    plotted = moments[0]
    with progress(title, total, done) as advance:
        for state in itertools.islice(states, max(total - done, 0)):
            checkpoint.save(state, folder)
            moments.append(time.monotonic())
            last = state.history[-1]
            advance(note=f"best {last.best:.3f}, median {last.median:.3f}, spread {last.spread:.2f}")
            if moments[-1] - plotted > PLOT_EVERY:
                plotted = moments[-1]
                plot_convergence(state.history, title, folder)
    plot_convergence(state.history, title, folder)
    moments = moments[1:] if len(moments) > 2 else moments  # the first generation warms up, so it counts only alone
    return state, (len(moments) - 1) / (moments[-1] - moments[0]) if len(moments) > 1 else 0.0


def episode_seeds(seed: int, generation: int, count: int) -> tuple[int, ...]:
    """Consecutive, so that a task can cycle through its cases by seed; generation -1 is the final test's."""
    first = int(np.random.default_rng([seed, generation + 1]).integers(2**40))
    return tuple(range(first, first + count))
