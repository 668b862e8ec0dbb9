"""`eleven analyse`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from basics.errors import UserError
from basics.files import write_atomically
from eleven.cli import JsonFlag, new_app

app = new_app()


@app.command()
def analyse(
    logs: Annotated[list[Path], typer.Argument(metavar="LOG...", help="Monitor logs, recordings or their folders.")],
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a row for each team and player.")] = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a page with timeline and heat maps.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Read goals, possession, kicks and fouls from monitor logs and recordings."""
    from rich.console import Console

    from lab.analysis import formats
    from lab.analysis.analyser import analyse_file
    from lab.analysis.html_report import as_html

    if clash := {path.resolve() for path in (csv, html) if path} & {log.resolve() for log in logs}:
        raise UserError(f"{clash.pop()} is one of the logs. Write the results to another file.")
    reports = []
    for log in logs:
        try:
            reports.append(report := analyse_file(log))
        except UserError as error:
            typer.echo(error, err=True)
            continue
        for warning in report.warnings:
            typer.echo(f"Warning: {log}: {warning}", err=True)
        if not as_json:
            formats.print_tables(report, Console())
    if reports and as_json:
        results = [formats.as_json(report) for report in reports]
        print(json.dumps(results if len(logs) > 1 else results[0], indent=1))
    for path, render in ((csv, formats.as_csv), (html, as_html)):
        if reports and path:
            write_atomically(path, render(reports).encode(errors="replace"))
    if len(reports) < len(logs):
        raise typer.Exit(1)
