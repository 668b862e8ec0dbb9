"""One run of `eleven tune`: search, re-test on fresh seeds, and write the settings."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby, product
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from basics.files import write_atomically
from lab.common.copies import without_copies
from lab.common.inputs import code_inputs, team_inputs
from lab.common.proportions import ALPHA
from lab.common.run_folder import RunFolder, open_run
from lab.common.workers import Pool, workers
from lab.drills.run import drill_inputs
from lab.league.significance import Difference, judge
from lab.matches.faults import distinct_faults, warn_of_faults
from lab.matches.match import warm_match
from lab.optimiser import checkpoint
from lab.optimiser.search import RETEST, episode_seeds, evolve, run_generations
from lab.tuning.choice import Dial, turned
from lab.tuning.scoring import Attempt, Score, Setup, score_each

FRAGMENT = "settings.yaml"
_SCORE_STEP = 0.05  # the least by which one score usually differs from another


@dataclasses.dataclass(frozen=True)
class Options:
    out: Path
    generations: int
    population: int
    trials: int  # of each drill, and matches, for each candidate
    spread: float
    retests: int
    seed: int
    workers: int | None = None
    scheduler: str | None = None


class Tuning(checkpoint.Checkpoint):
    kind: Literal["tune"]
    faults: tuple[str, ...] = ()  # what has gone wrong in users' tactics so far
    failed_calls: int = 0


class Retest(NamedTuple):
    score: float  # the mean
    successes: int  # in drills

    @staticmethod
    def of(scores: Sequence[Score]) -> "Retest":
        return Retest(_mean(scores), sum(bool(each.success) for each in scores))


class Result(NamedTuple):
    start: dict[str, float]
    tuned: dict[str, float]
    before: Retest
    after: Retest
    gain: Difference
    file: Path
    faults: tuple[str, ...]
    failed_calls: int  # of both teams' tactics, in the search and the re-test
    copies: int  # pairs of re-tests that repeat another pair exactly, and are left out of `gain`

    @property
    def better(self) -> bool:
        return self.gain.significant and self.gain.mean > 0


def tune(setup: Setup, dials: dict[str, Dial], options: Options) -> Result:
    """Search, or go on with the search in `options.out`."""
    with open_run(options.out, "tune") as run:
        stored = checkpoint.load(run.path, Tuning)
        state = stored or Tuning(kind="tune", seed=options.seed)
        run.hold_to(_inputs(setup, dials, options), has_work=stored is not None, earlier=state.inputs)
        if not options.scheduler:
            warm_match(setup.ours)
        with workers(options.workers, options.scheduler) as pool:
            scorer = _Scorer(pool, setup, state)
            state = _search(run, state, scorer, dials, options)
            start = {key: dial.start for key, dial in dials.items()}
            tuned = turned(dials, np.array(state.mean))[0] if state.mean else start
            with run.progress("Re-testing", options.retests * len(setup.tests)) as advance:
                before, after = scorer.scores([start, tuned], RETEST, options.retests, advance)
        pairs = without_copies(zip(before, after, strict=True), lambda pair: pair[0].fingerprint + pair[1].fingerprint)
        result = Result(
            start=start,
            tuned=tuned,
            before=Retest.of(before),
            after=Retest.of(after),
            gain=judge([new.value - old.value for old, new in pairs], ALPHA, _SCORE_STEP),
            file=run.path / FRAGMENT,
            faults=scorer.faults,
            failed_calls=scorer.failed_calls,
            copies=len(before) - len(pairs),
        )
        write_atomically(result.file, _fragment(result, setup.ours.competition.name))
    return result


class _Scorer:
    """Has candidates scored by the workers, and keeps count of what goes wrong in users' tactics."""

    def __init__(self, pool: Pool, setup: Setup, state: Tuning) -> None:
        self._pool = pool
        self._setup = setup
        self._seed = state.seed
        self.faults = state.faults
        self.failed_calls = state.failed_calls
        warn_of_faults(self.faults)

    def scores(
        self,
        candidates: Sequence[Mapping[str, float]],
        generation: int,
        trials: int,
        advance: Callable[[], None] = lambda: None,
    ) -> list[list[Score]]:
        """Return each candidate's scores, in one order. All get the same starts, and each generation has its own.

        In the re-test one worker plays both candidates on a start, since another processor could round differently.
        """
        (seed,) = episode_seeds(self._seed, generation, 1)
        starts = list(product(self._setup.tests, range(1, trials + 1)))
        by_start = [
            [Attempt(index, values, drill, seed, trial) for index, values in enumerate(candidates)]
            for drill, trial in starts
        ]
        jobs = by_start if generation == RETEST else [[attempt] for attempts in by_start for attempt in attempts]
        found = {}
        for attempts, scores in self._pool.each(score_each, self._setup, jobs):
            for attempt, score in zip(attempts, scores, strict=True):
                found[attempt.candidate, attempt.drill, attempt.trial] = score
            advance()
        by_candidate = [[found[index, *start] for start in starts] for index in range(len(candidates))]
        self._note_faults([score for scores in by_candidate for score in scores])
        return by_candidate

    def _note_faults(self, scores: Sequence[Score]) -> None:
        known = len(self.faults)
        self.faults = distinct_faults([*self.faults, *(fault for score in scores for fault in score.faults)])
        self.failed_calls += sum(score.failed_calls for score in scores)
        warn_of_faults(self.faults[known:])


def _search(run: RunFolder, state: Tuning, scorer: _Scorer, dials: dict[str, Dial], options: Options) -> Tuning:
    def costs(candidates: Sequence[Mapping[str, float]], generation: int) -> list[float]:
        return [-_mean(scores) for scores in scorer.scores(candidates, generation, options.trials)]

    def with_faults(state: Tuning) -> Tuning:
        return state.model_copy(update={"faults": scorer.faults, "failed_calls": scorer.failed_calls})

    size = max(len(dials), 2)  # CMA-ES needs two coordinates; one without a dial changes nothing
    states = evolve(state, size, options.population, options.spread, partial(turned, dials), costs)
    return run_generations(run, state, map(with_faults, states), options.generations, "Tuning")[0]


def _mean(scores: Sequence[Score]) -> float:
    return float(np.mean([score.value for score in scores]))


def _inputs(setup: Setup, dials: dict[str, Dial], options: Options) -> dict[str, object]:
    return {
        **code_inputs(),
        "the list of settings": list(dials),
        **{f"the range of {key}": [dial.knob.low, dial.knob.high] for key, dial in dials.items()},
        "--drill": sorted(setup.drills),
        **drill_inputs(setup.drills),
        "--matches": setup.match_seconds,
        **({"--measure": setup.measure} if setup.match_seconds else {}),
        "--config": team_inputs(setup.ours),
        "--opponent": team_inputs(setup.opponent),
        "--population": options.population,
        "--trials": options.trials,
        "--spread": options.spread,
        "--seed": options.seed,
    }


def _fragment(result: Result, platform: str) -> str:
    """Return the tuned settings as YAML. That is also a whole team.yaml, of the shipped team with these settings."""
    verdict = "did better than" if result.better else "were NOT shown to be better than"
    lines = [f"# From `eleven tune`. On fresh seeds these settings {verdict} those that it began with."]
    lines += [f"platform: {platform}", "tactics:", "  settings:"]
    for group, keys in groupby(result.tuned, lambda key: key.partition(".")[0]):
        lines.append(f"    {group}:")
        lines += [f"      {key.partition('.')[2]}: {result.tuned[key]!r}  # was {result.start[key]:g}" for key in keys]
    return "\n".join(lines) + "\n"
