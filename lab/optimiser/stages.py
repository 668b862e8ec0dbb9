"""The search of a task's motions: its stages in turn, each going on from what the last one reached."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from basics.errors import UserError, printable
from lab.optimiser.checkpoint import Checkpoint
from lab.optimiser.evaluation import Evaluate, Work
from lab.optimiser.search import episode_seeds, evolve
from lab.optimiser.space import Knob, MotionSet, apply
from lab.optimiser.task import Task


class MotionSearch(Checkpoint):
    task: str
    platform: str = "simspark"
    robot_type: int
    command: str
    only: tuple[str, ...] = ()  # the keys that may change; empty for all
    start: dict[str, dict[str, Any]]  # the tuned files as they were at first, by motion name
    base: dict[str, dict[str, Any]]  # and as they were when this stage began; the mean counts from here


def search(
    state: MotionSearch, work: Work, evaluate: Evaluate, population: int, spread: float
) -> Iterator[MotionSearch]:
    """Yield the checkpoint after each further generation, without end. `work` has as many seeds as a candidate gets."""
    task = work.find_task()
    seed = state.seed

    def judge(candidates: Sequence[MotionSet], generation: int) -> list[float]:
        seeds = episode_seeds(seed, generation, len(work.seeds))
        return evaluate(work._replace(stage=_stage(task, generation), seeds=seeds), candidates)

    while True:
        stage = _stage(task, len(state.history))
        base = with_files(work.settings.motions, state.base)
        knobs = _knobs(task, state, base)
        states = evolve(state, len(knobs), population, spread, partial(apply, base, knobs), judge)
        for state in states:
            if _stage(task, len(state.history)) != stage:
                break
            yield state
        files = apply(base, knobs, np.array(state.mean))[0].files
        next_base = {name: files[name].model_dump() for name in state.base}
        state = state.model_copy(update={"mean": (), "covariance": (), "base": next_base})
        yield state


def reached(state: MotionSearch, work: Work) -> MotionSet:
    """Return the motions at the search's mean. Under noise, that is a better winner than the luckiest candidate."""
    base = with_files(work.settings.motions, state.base)
    knobs = _knobs(work.find_task(), state, base)
    return apply(base, knobs, np.array(state.mean))[0] if state.mean else base


def with_files(motions: MotionSet, files: Mapping[str, Any]) -> MotionSet:
    """Return `motions` with the files that a checkpoint holds as plain data."""
    return motions.replaced({name: motions.files[name].model_validate(data) for name, data in files.items()})


def _knobs(task: Task, state: MotionSearch, motions: MotionSet) -> list[Knob]:
    """Return the knobs of the stage whose turn it is, narrowed by --only."""
    knobs = task.stages[_stage(task, len(state.history))].knobs(motions)
    if unknown := set(state.only) - {knob.places[0][-1] for knob in knobs}:
        raise UserError(f"--only names {printable(', '.join(sorted(unknown)))}, which {state.task} does not tune.")
    knobs = [knob for knob in knobs if not state.only or knob.places[0][-1] in state.only]
    if len(knobs) < 2 or len(state.mean) not in (0, len(knobs)):
        raise UserError(f"{state.task} needs two or more numbers to tune, and the same ones as its checkpoint.")
    return knobs


def _stage(task: Task, generation: int) -> int:
    """Return the index of the stage whose turn it is in that generation."""
    return generation // task.stage_generations % len(task.stages)
