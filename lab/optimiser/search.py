"""A search over plain vectors: generations of CMA-ES, each ending in a checkpoint."""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import cma
import numpy as np

from basics.arrays import Floats
from basics.errors import warn
from lab.common.run_folder import RunFolder
from lab.optimiser import checkpoint
from lab.optimiser.checkpoint import Checkpoint, Generation, Replay, State
from lab.optimiser.plot import plot_convergence

BOUND_COST = 0.002  # for each squared spread by which a candidate is out of bounds, so that the mean comes back
PLOT_EVERY_SECONDS = 60.0
RETEST = -1  # in place of a generation's number, for the test of the winner on fresh seeds

Candidate = TypeVar("Candidate")


class Distribution:
    """The Gaussian from which CMA-ES draws its candidates.

    pycma always begins with a unit Gaussian. So it works in the coordinates z of x = mean + L z, where L L' is the
    covariance to begin with.
    """

    def __init__(self, mean: Floats, covariance: Floats, population: int, seed: int) -> None:
        self._origin = mean
        self._shape = np.linalg.cholesky(covariance)
        normal = np.random.default_rng(seed).standard_normal
        options = {"verbose": -9, "verb_log": 0, "seed": np.nan, "randn": lambda *shape: normal(shape)}
        self._cma = cma.CMAEvolutionStrategy(np.zeros(len(mean)), 1.0, options | {"popsize": population})

    def ask(self) -> list[Floats]:
        """Draw a generation."""
        self._asked = self._cma.ask()
        return [self._origin + self._shape @ z for z in self._asked]

    def tell(self, costs: Sequence[float]) -> None:
        """Move towards the cheaper candidates of the generation that was drawn last."""
        self._cma.tell(self._asked, list(costs))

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
    """Yield the checkpoint after each further generation, without end.

    `build` makes a candidate from a vector of `size` numbers, and tells how far the bounds held it back, squared.
    `judge` gives the costs of a generation's candidates, and is told that generation's number.
    """
    distribution, replay = _restored(state, size, population, spread)
    while True:
        candidates, excesses = zip(*map(build, distribution.ask()), strict=True)
        costs = judge(candidates, len(state.history))
        penalised = tuple(cost + BOUND_COST * excess for cost, excess in zip(costs, excesses, strict=True))
        distribution.tell(penalised)
        replay = replay.model_copy(update={"costs": (*replay.costs, penalised)})
        covariance = distribution.covariance
        width = float(np.sqrt(np.trace(covariance) / size))
        generation = Generation(best=min(costs), median=float(np.median(costs)), spread=width)
        update = {
            "mean": distribution.mean.tolist(),
            "covariance": covariance.tolist(),
            "history": (*state.history, generation),
            "replay": replay,
        }
        state = state.model_validate(dict(state) | update)
        yield state


def _restored(state: Checkpoint, size: int, population: int, spread: float) -> tuple[Distribution, Replay]:
    """Return the distribution as it was at the checkpoint, and the record from which it can be made again.

    Mean and covariance are not all of its state: it also has evolution paths and a random generator. Telling a new one
    the same costs restores those. Where that leads to another mean, as another pycma may, the stored one is used.
    """

    def replayed(replay: Replay) -> Distribution:
        mean = np.array(replay.mean or np.zeros(size))
        covariance = np.array(replay.covariance or spread**2 * np.eye(size))
        first_generation = len(state.history) - len(replay.costs)
        distribution = Distribution(mean, covariance, population, state.seed + first_generation)
        for costs in replay.costs:
            distribution.ask()
            distribution.tell(costs)
        return distribution

    if state.mean and state.replay:
        distribution = replayed(state.replay)
        if np.allclose(distribution.mean, state.mean):
            return distribution, state.replay
    from_here = Replay(mean=state.mean, covariance=state.covariance)
    return replayed(from_here), from_here


def run_generations(
    run: RunFolder, state: State, states: Iterator[State], total: int, title: str
) -> tuple[State, float]:
    """Take `states` until there are `total` generations, saving each, showing progress and plotting.

    Returns the last, and the generations per second.
    """
    done = len(state.history)
    if total < done:
        warn(f"--generations {total} has no effect: {run.path} holds {done} already, and the result is that of all.")
    moments = [time.monotonic()]
    plotted_at = moments[0]
    with run.progress(title, max(total, done), done) as advance:
        for state in itertools.islice(states, max(total - done, 0)):
            checkpoint.save(state, run.path)
            moments.append(time.monotonic())
            last = state.history[-1]
            advance(note=f"best {last.best:.3f}, median {last.median:.3f}, spread {last.spread:.2f}")
            if moments[-1] - plotted_at > PLOT_EVERY_SECONDS:
                plotted_at = moments[-1]
                plot_convergence(state.history, title, run.path)
    plot_convergence(state.history, title, run.path)
    return state, _rate(moments)


def _rate(moments: list[float]) -> float:
    """Return the generations per second. The first generation warms up, so it counts only if it is the only one."""
    counted = moments[1:] if len(moments) > 2 else moments
    return (len(counted) - 1) / (counted[-1] - counted[0]) if len(counted) > 1 else 0.0


def episode_seeds(seed: int, generation: int, count: int) -> tuple[int, ...]:
    """Return a generation's seeds. They are consecutive, so that a task can cycle through its cases by seed."""
    first = int(np.random.default_rng([seed, generation + 1]).integers(2**40))
    return tuple(range(first, first + count))
