"""`eleven say`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from basics.errors import UserError
from eleven.cli import JsonFlag, new_app

app = new_app()


@app.callback()
def say() -> None:
    """Explain a say message, or watch the traffic."""


@app.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})  # a text may hold "-h"
def decode(
    text: Annotated[str, typer.Argument(help="Its 20 characters, or 16 from MuJoCo. Put them in single quotes.")],
    name: Annotated[str | None, typer.Option(metavar="TEAM", help="Also tell whether this team signed it.")] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A team.yaml, whose tactic is loaded to name its fields.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Explain one message, field by field."""
    from comms.say.report import describe, explain

    values = explain(text.strip(), name)
    if config and values["fields"] is not None:
        from agents.tactic.fields import unpack
        from team.settings.config import load_config

        tactic = load_config(config).player(1).tactics.tactic
        if tactic is None or not tactic.fields:
            raise UserError(f"This message holds a tactic's fields, but {config} names no tactic that says any.")
        values["named_fields"] = unpack(tactic.fields, values["fields"])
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
