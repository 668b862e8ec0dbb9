"""One run of the optimiser, from its options to the winner's files."""

import dataclasses
import itertools
import time
from pathlib import Path
from typing import NamedTuple

from agents.nao.motion.library import Motions, load_motion
from basics.errors import UserError
from basics.progress import progress
from lab.matches.server_address import ServerAddress
from lab.motions.files import write_motion
from lab.optimiser import checkpoint
from lab.optimiser.checkpoint import Checkpoint
from lab.optimiser.evaluation import Work, evaluator
from lab.optimiser.plot import plot_convergence
from lab.optimiser.search import episode_seeds, reached, search, with_files
from lab.optimiser.space import tuned_names
from lab.optimiser.task import Task, find_task, task_source
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial

PLOT_EVERY = 60.0  # seconds


@dataclasses.dataclass(frozen=True)
class Options:
    task: str
    robot_type: int
    out: Path
    command: str = ""  # recorded in the files
    config: Path | None = None
    engine: str | None = None
    start: Path | None = None  # a motion file to begin from, in place of the configured one
    generations: int = 100
    population: int = 32
    episodes: int | None = None
    spread: float = 1.0
    retests: int = 40
    seed: int = 1
    server: ServerAddress | None = None
    workers: int | None = None
    scheduler: str | None = None
    only: tuple[str, ...] = ()


class Result(NamedTuple):
    start_cost: float
    winner_cost: float
    episodes_per_second: float
    files: list[Path]


def optimise(options: Options) -> Result:
    """Search, or go on with the search in `options.out`; then re-test the winner and write it."""
    source = task_source(options.task)
    task, settings = find_task(options.task, source), robot_settings(options.config, options.robot_type, options.engine)
    work = Work(options.task, source, 0, settings, tuple(range(options.episodes or task.episodes)))
    state = _begin(options, task, settings.motions)
    with evaluator(options.robot_type, options.server, options.workers, options.scheduler) as evaluate:
        done, moments = len(state.history), [time.monotonic()]
        generations = search(state, work, evaluate, options.population, options.spread)
        plotted = time.monotonic()
        with progress(f"{options.task}, type {options.robot_type}", options.generations, done) as advance:
            for state in itertools.islice(generations, max(options.generations - done, 0)):
                checkpoint.save(state, options.out)
                moments.append(time.monotonic())
                advance(
                    note="best {best:.3f}, median {median:.3f}, spread {spread:.2f}".format(**vars(state.history[-1]))
                )
                if moments[-1] - plotted > PLOT_EVERY:
                    plotted = moments[-1]
                    plot_convergence(state, options.out)
        plot_convergence(state, options.out)
        start, winner = with_files(settings.motions, state.start), reached(state, work)
        if task.finish:
            rig, tuned = ArenaRig(options.robot_type), dataclasses.replace(settings, motions=winner)
            winner = task.finish(winner, lambda seed: Trial(rig, tuned, seed))
        fresh = work._replace(stage=len(task.stages) - 1, seeds=episode_seeds(state.seed, -1, options.retests))
        start_cost, winner_cost = evaluate(fresh, [start, winner])
    moments = moments[1:] if len(moments) > 2 else moments  # the first generation warms up, so it counts only alone
    episodes = (len(moments) - 1) * options.population * len(work.seeds)
    rate = episodes / (moments[-1] - moments[0]) if len(moments) > 1 else 0.0
    return Result(start_cost, winner_cost, rate, _write(state, winner, options.out))


def _begin(options: Options, task: Task, motions: Motions) -> Checkpoint:
    if state := checkpoint.load(options.out):
        if (state.task, state.robot_type) != (options.task, options.robot_type):
            raise UserError(
                f"{options.out} holds {state.task} for type {state.robot_type}. Choose another --out folder."
            )
        return state.model_copy(update={"command": options.command})
    names = tuned_names(knob for stage in task.stages for knob in stage.knobs(motions))
    if options.start:
        motion = load_motion(options.start)
        name = next((name for name in names if type(motions.files[name]) is type(motion)), None)
        if name is None:
            raise UserError(f"{options.start} is not the kind of motion that {options.task} tunes: {', '.join(names)}.")
        motions = motions.replaced({name: motion})
    files = {name: motions.files[name].model_dump() for name in names}
    return Checkpoint(
        task=options.task, robot_type=options.robot_type, seed=options.seed, command=options.command,
        only=options.only, start=files, base=files,
    )  # fmt: skip


def _write(state: Checkpoint, winner: Motions, folder: Path) -> list[Path]:
    paths = []
    for name in state.start:
        motion = winner.files[name]
        paths.append(folder / f"{name.replace('_', '-')}.yaml")
        write_motion(motion.model_copy(update={"made_by": (*motion.made_by, state.command)}), paths[-1])
    return paths
