"""`eleven init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from eleven.cli import PlatformOption, new_app

app = new_app()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it does not exist.")],
    platform: PlatformOption = None,
) -> None:
    """Copy the shipped configuration to a folder to edit."""
    from team.settings.config import copy_shipped_config

    path = shlex.quote(str(copy_shipped_config(folder, platform)))
    print(
        f"Wrote {path} and the files that it names.\nTry it with `eleven play --config {path}`, and edit as it plays."
    )
