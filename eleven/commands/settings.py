"""`eleven settings`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from basics.errors import UserError
from eleven.cli import JsonFlag, PlatformOption, new_app

app = new_app()


@app.command()
def settings(
    config: Annotated[Path | None, typer.Option(help="A team.yaml, or its folder.")] = None,
    platform: PlatformOption = None,
    defaults: Annotated[bool, typer.Option("--defaults", help="List both platforms' defaults instead.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """List the tactical settings of a configuration, with default, unit, range and meaning."""
    from strategy.settings import markdown_tables
    from team.settings.config import load_config
    from team.settings.defaults import DEFAULTS

    if defaults and (config or platform or as_json):
        raise UserError("--defaults prints one table for both platforms, so it takes no other option.")
    if defaults:
        print(markdown_tables(DEFAULTS))
        return
    file = load_config(config, platform=platform).file
    values = file.tactics.settings
    its_defaults = file.default_settings()
    if as_json:
        print(json.dumps([each._asdict() for each in values.listed(its_defaults)]))
    else:
        print(markdown_tables({"Value": values, "Default": its_defaults}))
