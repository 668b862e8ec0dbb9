"""One run of the optimiser, from its options to the winner's files."""

import dataclasses
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from agents.motion.tunable import MotionFile
from basics.errors import UserError
from basics.resuming import digest
from lab.common.inputs import PartlyShipped
from lab.common.run_folder import RunFolder, open_run
from lab.matches.server_address import ServerAddress
from lab.motions.files import write_motion
from lab.optimiser import checkpoint
from lab.optimiser.evaluation import Work, evaluator
from lab.optimiser.search import RETEST, episode_seeds, run_generations
from lab.optimiser.space import MotionSet, tuned_names
from lab.optimiser.stages import MotionSearch, reached, search, with_files
from lab.optimiser.task import Task, find_task, task_name, task_source
from lab.optimiser.workshop import workshop_of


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
    platform: str = "simspark"

    @property
    def robot(self) -> str:
        return f"type {self.robot_type}" if self.platform == "simspark" else self.platform


class Result(NamedTuple):
    start_cost: float
    winner_cost: float
    episodes_per_second: float
    files: list[Path]


def optimise(options: Options) -> Result:
    """Search, or go on with the search in `options.out`; then re-test the winner and write it."""
    if options.platform != "simspark" and (options.server or options.engine):
        raise UserError(f"--server and --engine are for the NAO. Leave them out on the platform {options.platform}.")
    workshop = workshop_of(options.platform)
    source = task_source(options.task, options.platform)
    task = find_task(options.task, source, options.platform)
    settings = workshop.settings(options.config, options.robot_type, options.engine)
    work = Work(options.task, source, 0, settings, tuple(range(options.episodes or task.episodes)), options.platform)
    asked = _new_search(options, task, work)
    with open_run(options.out, "optimise") as run:
        state = _resume_or_begin(run, asked, options, work)
        if not (options.server or options.scheduler):
            workshop.trial(settings, 0)  # so that local workers start with the physics compiled
        with evaluator(options.robot_type, options.server, options.workers, options.scheduler) as evaluate:
            states = search(state, work, evaluate, options.population, options.spread)
            state, rate = run_generations(run, state, states, options.generations, f"{options.task}, {options.robot}")
            start = with_files(settings.motions, state.start)
            winner = reached(state, work)
            if task.finish:
                winner = task.finish(winner, partial(workshop.trial, dataclasses.replace(settings, motions=winner)))
            fresh = work._replace(stage=len(task.stages) - 1, seeds=episode_seeds(state.seed, RETEST, options.retests))
            start_cost, winner_cost = evaluate(fresh, [start, winner])
        episodes_per_second = rate * options.population * len(work.seeds)
        return Result(start_cost, winner_cost, episodes_per_second, _write(state, winner, run.path))


def _new_search(options: Options, task: Task, work: Work) -> MotionSearch:
    motions = work.settings.motions
    names = tuned_names(knob for stage in task.stages for knob in stage.knobs(motions))
    if options.start:
        motions = motions.replaced(_place_of(options.start, names, work))
    files = {name: motions.files[name].model_dump() for name in names}
    return MotionSearch(
        task=task_name(options.task),
        platform=options.platform,
        robot_type=options.robot_type,
        seed=options.seed,
        command=options.command,
        only=options.only,
        start=files,
        base=files,
    )


def _resume_or_begin(run: RunFolder, asked: MotionSearch, options: Options, work: Work) -> MotionSearch:
    """Return the search in the folder, or a new one. Raise UserError if the one that is `asked` for differs from it."""
    stored = checkpoint.load(run.path, MotionSearch)
    state = stored or asked
    source = "--from" if options.start else "team.yaml"
    inputs = _identity(asked) | {"the start": source} | _conditions(asked, options, work)
    earlier = _identity(state) | state.inputs
    for name in sorted(state.start.keys() & asked.start.keys()):
        if stored and not options.start and stored.command in asked.start[name]["made_by"]:
            continue  # team.yaml by now names this search's own winner
        key = f"{name} of {source}"
        numbers = _numbers(work, name, asked)
        inputs[key] = numbers if options.start else PartlyShipped(numbers, {})
        earlier[key] = _numbers(work, name, state)
    run.hold_to(inputs, has_work=stored is not None, earlier=earlier)
    return state.model_copy(update={"command": options.command})


def _identity(state: MotionSearch) -> dict[str, object]:
    """Return the inputs that every checkpoint holds."""
    return {
        "the task": Path(task_name(state.task)).name,
        "--platform": state.platform,
        "--type": state.robot_type,
        "--seed": state.seed,
        "--only": sorted(set(state.only)),
    }


def _conditions(asked: MotionSearch, options: Options, work: Work) -> dict[str, object]:
    """Return all else that decides a search, apart from the motions that it starts from."""
    untuned = {name: file for name, file in work.settings.motions.files.items() if name not in asked.start}
    robot = {
        **workshop_of(work.platform).inputs(work.settings),
        "motions": {name: _digest_of(file) for name, file in untuned.items()},
    }
    return {
        "the task's file": work.source and digest(work.source),
        "--population": options.population,
        "--episodes": len(work.seeds),
        "--spread": options.spread,
        "the server": "--server" if options.server else "the arena",  # a server may come back at another address
        **{name: value if name.startswith("--") else PartlyShipped(value, {}) for name, value in robot.items()},
    }


def _numbers(work: Work, name: str, state: MotionSearch) -> dict[str, Any]:
    """Return the contents of the motion `name` at the start of the search."""
    return with_files(work.settings.motions, state.start).files[name].model_dump(exclude={"made_by"})


def _digest_of(file: MotionFile) -> str:
    return digest(file.model_dump_json(exclude={"made_by"}, exclude_defaults=True))


def _place_of(path: Path, names: list[str], work: Work) -> dict[str, MotionFile]:
    """Return the motion at `path`, under the name of the first tuned motion that it can stand in for."""
    workshop = workshop_of(work.platform)
    motion = workshop.load_motion(path)
    kinds = {name: type(work.settings.motions.files[name]) for name in names}
    for name, kind in sorted(kinds.items(), key=lambda each: each[1] is not type(motion)):
        if type(converted := workshop.convert(motion, kind, work.settings)) is kind:
            return {name: converted}
    raise UserError(f"{path} is not the kind of motion that {work.task} tunes: {', '.join(names)}.")


def _write(state: MotionSearch, winner: MotionSet, folder: Path) -> list[Path]:
    paths = []
    for name in state.start:
        motion = winner.files[name]
        paths.append(folder / f"{name.replace('_', '-')}.yaml")
        write_motion(motion.model_copy(update={"made_by": (*motion.made_by, state.command)}), paths[-1])
    return paths
