"""`eleven league`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from basics.errors import UserError
from basics.extras import require
from eleven.cli import JsonFlag, new_app

app = new_app()


@app.command()
def league(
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
    from lab.league.league_file import League
    from lab.league.results import open_results
    from lab.league.runner import measured, run_league
    from lab.league.standings import Standings

    plan = load_document(file, League)
    with open_results(out or Path(f"{file.stem}-results"), exclusive=not table) as results:
        if not table:
            run_league(plan, file.absolute().parent, results, workers, scheduler, retry, record)
        standings = Standings(plan, measured(results, keep=False))
    if as_json:
        print(json.dumps(standings.as_json(), indent=1))
    else:
        standings.show(Console())
    if not table and not any(each.outcome.score for each in standings.matches.values()):
        raise UserError("Every match crashed. Each one's folder has the output of its processes.")
