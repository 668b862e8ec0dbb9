"""One run of `eleven tune`: search, re-test on fresh seeds, and write the settings."""

import dataclasses
import sys
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby, product
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from basics.errors import printable
from basics.files import write_atomically
from basics.progress import progress
from basics.resuming import refuse_changes
from lab.common.inputs import code_inputs, team_inputs
from lab.common.proportions import ALPHA
from lab.common.stores import sole_use
from lab.common.workers import Pool, workers
from lab.league.significance import Difference, judge
from lab.matches.faults import distinct_faults
from lab.matches.match import warm_match
from lab.optimiser import checkpoint
from lab.optimiser.search import episode_seeds, evolve, run_generations
from lab.tuning.choice import Dial, turned
from lab.tuning.marks import Attempt, Course, Mark, mark

FRAGMENT = "settings.yaml"
_RETEST = -1  # in place of a generation's number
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


class Retest(NamedTuple):
    score: float  # the mean
    successes: int  # in drills

    @staticmethod
    def of(marks: Sequence[Mark]) -> "Retest":
        return Retest(float(np.mean([each.score for each in marks])), sum(bool(each.success) for each in marks))


class Result(NamedTuple):
    start: dict[str, float]
    tuned: dict[str, float]
    before: Retest
    after: Retest
    gain: Difference
    file: Path
    faults: tuple[str, ...]

    @property
    def better(self) -> bool:
        return self.gain.significant and self.gain.mean > 0


def tune(course: Course, dials: dict[str, Dial], options: Options) -> Result:
    """Search, or go on with the search in `options.out`."""
    with sole_use(options.out):
        state = _begin(course, dials, options)
        if not options.scheduler:
            warm_match(course.ours)
        with workers(options.workers, options.scheduler) as pool:
            examiner = _Examiner(pool, course, options.seed)

            def costs(candidates: Sequence[Mapping[str, float]], generation: int) -> list[float]:
                marks = examiner.marks(candidates, generation, options.trials)
                return [-Retest.of(each).score for each in marks]

            size = max(len(dials), 2)  # CMA-ES needs two coordinates; one without a dial changes nothing
            states = evolve(state, size, options.population, options.spread, lambda turns: turned(dials, turns), costs)
            state, _ = run_generations(state, states, options.generations, "Tuning", options.out)
            start = {key: dial.start for key, dial in dials.items()}
            tuned = turned(dials, np.array(state.mean))[0] if state.mean else start
            with progress("Re-testing", 2 * options.retests * len(course.tests)) as advance:
                before, after = examiner.marks([start, tuned], _RETEST, options.retests, advance)
        gain = judge([new.score - old.score for old, new in zip(before, after, strict=True)], ALPHA, _SCORE_STEP)
        result = Result(
            start, tuned, Retest.of(before), Retest.of(after), gain, options.out / FRAGMENT, examiner.faults
        )
        write_atomically(result.file, _fragment(result, course.ours.competition.name))
    return result


class _Examiner:
    def __init__(self, pool: Pool, course: Course, seed: int) -> None:
        self._pool, self._course, self._seed = pool, course, seed
        self.faults: tuple[str, ...] = ()  # of users' tactics

    def marks(
        self,
        candidates: Sequence[Mapping[str, float]],
        generation: int,
        trials: int,
        advance: Callable[[], None] = lambda: None,
    ) -> list[list[Mark]]:
        """Each candidate's, in one order. All get the same starts, and each generation has its own."""
        (seed,) = episode_seeds(self._seed, generation, 1)
        starts = list(product(self._course.tests, range(1, trials + 1)))
        attempts = [
            Attempt(index, values, drill, seed, trial)
            for index, values in enumerate(candidates)
            for drill, trial in starts
        ]
        found = {}
        for attempt, each in self._pool.each(mark, self._course, attempts):
            found[attempt.candidate, attempt.drill, attempt.trial] = each
            self._tell(each.faults)
            advance()
        return [[found[index, *start] for start in starts] for index in range(len(candidates))]

    def _tell(self, faults: Sequence[str]) -> None:
        told, self.faults = self.faults, distinct_faults([*self.faults, *faults])
        for fault in self.faults[len(told) :]:
            print(f"Warning: {printable(fault, 500)}", file=sys.stderr)


def _begin(course: Course, dials: dict[str, Dial], options: Options) -> Tuning:
    inputs = code_inputs() | {
        "the list of settings": list(dials),
        **{f"the range of {key}": [dial.knob.low, dial.knob.high] for key, dial in dials.items()},
        "--drill": sorted(course.drills),
        **{name: drill.model_dump(mode="json") for name, drill in course.drills.items()},
        "--matches": course.match_seconds,
        "--measure": course.measure,
        "--config": team_inputs(course.ours),
        "--opponent": team_inputs(course.opponent),
        **{f"--{name}": getattr(options, name) for name in ("population", "trials", "spread", "seed")},
    }
    if state := checkpoint.load(options.out, Tuning):
        refuse_changes(options.out, state.inputs, inputs)
    return state or Tuning(kind="tune", seed=options.seed, inputs=inputs)


def _fragment(result: Result, platform: str) -> str:
    """It is also a whole team.yaml, of the shipped team with these settings."""
    verdict = "did better than" if result.better else "were NOT shown to be better than"
    lines = [f"# From `eleven tune`. On fresh seeds these settings {verdict} those that it began with."]
    lines += [f"platform: {platform}", "tactics:", "  settings:"]
    for group, keys in groupby(result.tuned, lambda key: key.partition(".")[0]):
        lines.append(f"    {group}:")
        lines += [f"      {key.partition('.')[2]}: {result.tuned[key]!r}  # was {result.start[key]:g}" for key in keys]
    return "\n".join(lines) + "\n"
