"""`eleven settings`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from eleven.cli import JsonFlag, PlatformOption, new_app

app = new_app()


@app.command()
def settings(
    config: Annotated[Path | None, typer.Option(help="A team.yaml, or its folder.")] = None,
    platform: PlatformOption = None,
    as_json: JsonFlag = False,
) -> None:
    """List the tactical settings of a configuration, with unit, range and meaning."""
    from team.settings.config import load_config

    values = load_config(config, platform=platform).file.tactics.settings
    print(json.dumps([each._asdict() for each in values.listed()]) if as_json else values.table())
