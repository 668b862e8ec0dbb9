"""`eleven say`."""

import json
from typing import Annotated

import typer

from eleven.cli import JsonFlag, new_app

app = new_app()


@app.callback()
def say() -> None:
    """Explain a say message, or watch the traffic."""


@app.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})  # a text may hold "-h"
def decode(
    text: Annotated[str, typer.Argument(help="Its 20 characters, or 16 from MuJoCo. Put them in single quotes.")],
    name: Annotated[str | None, typer.Option(metavar="TEAM", help="Also tell whether this team signed it.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Explain one message, field by field."""
    from comms.say.report import describe, explain

    values = explain(text.strip(), name)
    print(json.dumps(values) if as_json else describe(values))


@app.command()
def watch(
    source: Annotated[
        str | None, typer.Argument(help="A recording, or an inspector's address or port. By default the newest one.")
    ] = None,
    problems: Annotated[bool, typer.Option("--problems", help="Only lost, colliding and corrupt messages.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Show every message, with who heard it: live from a team with an inspector, or from a recording."""
    from team.inspector import terminal

    terminal.watch(source, problems, as_json)
