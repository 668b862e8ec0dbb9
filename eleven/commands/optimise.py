"""`eleven optimise`."""

import json
import shlex
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from basics import extras
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect
from lab.matches.server_address import ServerAddress

app = new_app()


class Engine(StrEnum):
    zmp = "zmp"
    parametric = "parametric"


@app.command()
def optimise(
    context: typer.Context,
    task: Annotated[str, typer.Argument(help="A built-in task, such as sprint or kick, or your own .py file.")],
    robot_type: Annotated[int, typer.Option("--type", min=0, max=4)] = 1,
    out: Annotated[Path | None, typer.Option(help="By default runs/TASK-typeN. A run there is resumed.")] = None,
    config: Annotated[Path | None, typer.Option(help="A team.yaml in place of the shipped one.")] = None,
    engine: Annotated[Engine | None, typer.Option(case_sensitive=False, help="Another walk than configured.")] = None,
    start: Annotated[Path | None, typer.Option("--from", help="Tune this motion file.")] = None,
    generations: Annotated[int, typer.Option(min=0, help="In all, with those already done.")] = 100,
    population: Annotated[int, typer.Option(min=4, max=10_000)] = 32,
    episodes: Annotated[int | None, typer.Option(min=1, help="For each candidate; the task has a default.")] = None,
    spread: Annotated[float, typer.Option(min=0.001, max=100, help="Below 1 refines, above 1 explores.")] = 1.0,
    retests: Annotated[int, typer.Option(min=1, help="Fresh episodes for the start and for the winner.")] = 40,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    server: Annotated[str | None, typer.Option(help="A real server, as HOST:AGENTPORT:MONITORPORT.")] = None,
    workers: Annotated[int | None, typer.Option(min=0, help="One per core by default; 0 for this process.")] = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    only: Annotated[str, typer.Option(help="Change only these keys, such as seconds,knee.")] = "",
    platform: PlatformOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Tune a motion with CMA-ES, and write the winner as a file that team.yaml can name."""
    extras.require("lab")
    from lab.optimiser import run
    from lab.rig.robots import platform_name

    chosen = platform_name(config, platform)
    robot = f"type{robot_type}" if chosen == "simspark" else chosen
    if chosen != "simspark":
        warn_of_no_effect(context, f"on {chosen}, whose robot has no types", "--type")
    if server:
        warn_of_no_effect(context, "with --server, which plays one episode at a time", "--workers", "--scheduler")
    elif scheduler:
        warn_of_no_effect(context, "with --scheduler, whose workers are all used", "--workers")
    if not generations:
        warn_of_no_effect(context, "with --generations 0", "--population", "--episodes", "--spread")
    options = run.Options(
        task=task,
        robot_type=robot_type,
        out=out or Path("runs") / f"{Path(task).stem}-{robot}",
        command=shlex.join(["eleven", *sys.argv[1:]]),
        config=config,
        engine=engine and engine.value,
        start=start,
        generations=generations,
        population=population,
        episodes=episodes,
        spread=spread,
        retests=retests,
        seed=seed,
        server=ServerAddress.parse(server) if server else None,
        workers=workers,
        scheduler=scheduler,
        only=tuple(only.lower().replace(",", " ").split()),
        platform=chosen,
    )
    result = run.optimise(options)
    if as_json:
        print(json.dumps(result._asdict(), default=str))
        return
    verdict = "" if result.winner_cost < result.start_cost else " That is no better: keep the file that you had."
    print(f"Cost on {retests} fresh episodes: {result.start_cost:.3f} before, {result.winner_cost:.3f} now.{verdict}")
    print(f"{result.episodes_per_second:.1f} episodes per second. Wrote {', '.join(map(str, result.files))}.")
