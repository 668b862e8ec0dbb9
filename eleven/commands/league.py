"""`eleven league`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from basics.errors import UserError, warn
from basics.extras import require
from eleven.cli import JsonFlag, new_app, warn_of_no_effect

app = new_app()


@app.command()
def league(
    context: Context,
    file: Annotated[Path, Argument(help="A league file, which names the teams.")],
    out: Annotated[Path | None, Option(metavar="DIR", help="For results and logs. By default NAME-results.")] = None,
    workers: Annotated[int | None, Option(min=1, help="Matches at a time. By default one per core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")] = None,
    retry: Annotated[bool, Option("--retry", help="Play crashed matches again.")] = False,
    record: Annotated[bool, Option("--record", help="Write a recording of each match, for the inspector.")] = False,
    table: Annotated[bool, Option("--table", help="Play nothing; show the results so far.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Play many matches and compare teams. Run it again to resume."""
    require("lab")
    from rich.console import Console

    from basics.documents import load_document
    from lab.league import summary
    from lab.league.league_file import League
    from lab.league.logs import measured
    from lab.league.results import open_results
    from lab.league.runner import check_results, run_league
    from lab.league.standings import Standings

    plan = load_document(file, League)
    if table:
        warn_of_no_effect(
            context, "with --table, which plays nothing", "--workers", "--scheduler", "--retry", "--record"
        )
    elif scheduler:
        warn_of_no_effect(context, "with --scheduler, whose workers are all used", "--workers")
    if plan.server.command and "sync" in plan.server.model_fields_set:
        warn(f"{file}: server.sync has no effect with a server.command. Set it in that server's own way.")
    with open_results(out or Path(f"{file.stem}-results"), exclusive=not table) as results:
        if table:
            check_results(plan, file.absolute().parent, results)
        else:
            run_league(plan, file.absolute().parent, results, workers, scheduler, retry, record)
        standings = Standings(plan, measured(results, keep=False))
    if as_json:
        print(json.dumps(summary.as_json(standings), indent=1))
    else:
        summary.show(standings, Console())
    if not table and not any(each.outcome.score for each in standings.matches.values()):
        raise UserError("Every match crashed. Each one's folder has the output of its processes.")
