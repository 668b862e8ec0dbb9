"""`eleven drill`."""

import json
import tempfile
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from basics.errors import UserError
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect

app = new_app()


@app.command()
def drill(
    context: typer.Context,
    files: Annotated[
        list[str],
        Argument(metavar="FILE...", help="Drill files or folders, names of shipped drills, or `shipped` for all."),
    ],
    trials: Annotated[int, Option(min=1, max=100_000, help="How often each drill is played.")] = 50,
    seed: Annotated[int, Option(min=0, help="The same seed gives the same trials.")] = 1,
    config: Annotated[Path | None, Option(help="Our team.yaml, in place of the shipped one.")] = None,
    opponent: Annotated[str, Option(metavar="CONFIG", help="Their team.yaml, or `shipped`.")] = "shipped",
    compare: Annotated[
        str | None, Option(metavar="CONFIG", help="Play this team.yaml, or `shipped`, on the same starts too.")
    ] = None,
    platform: PlatformOption = None,
    workers: Annotated[int | None, Option(min=0, help="One per core by default; 0 for this process.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Keep the results here. A run there is resumed.")] = None,
    record: Annotated[Path | None, Option(metavar="DIR", help="Write a recording of each trial.")] = None,
    watch: Annotated[int | None, Option(min=1, metavar="N", help="Play only trial N, and open the inspector.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Set up one situation and play it many times."""
    from rich.console import Console

    from lab.drills.loading import find_drills, platform_named_by
    from lab.drills.outcome import Team
    from lab.drills.run import Plan, recording_of, run_drills
    from lab.drills.summary import Summary
    from lab.matches.faults import warn_of_faults
    from lab.matches.teams import other_team
    from team.settings.config import load_config

    ours = load_config(config, platform=platform or platform_named_by(files))
    drills = find_drills(files, ours.competition)
    teams = {Team.OURS: ours} | ({Team.COMPARED: other_team(compare, ours, ours.name)} if compare else {})
    plan = Plan(drills, teams, other_team(opponent, ours), seed)
    if watch and (compare or len(drills) > 1):
        raise UserError("--watch shows one trial of one team. Name one drill, and leave out --compare.")
    if watch:
        warn_of_no_effect(context, "with --watch, which plays one trial", "--trials", "--workers")
    elif scheduler:
        warn_of_no_effect(context, "with --scheduler, whose workers are all used", "--workers")
    if not any(each.theirs for each in drills.values()):
        warn_of_no_effect(context, "where no drill has a robot under `theirs`", "--opponent")
    with tempfile.TemporaryDirectory() as scratch:
        record = record or (Path(scratch) if watch else None)
        outcomes = run_drills(plan, [watch] if watch else range(1, trials + 1), workers, scheduler, out, record)
        summary = Summary(outcomes, seed)
        warn_of_faults(summary.faults)
        if as_json:
            print(json.dumps(summary.as_json(), indent=1), flush=True)
        else:
            summary.show(Console())
        if watch and record:
            from eleven.commands.inspect import app as inspect

            inspect([str(recording_of(next(iter(outcomes)), record).absolute())])
