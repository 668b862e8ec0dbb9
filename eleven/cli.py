"""What the commands share."""

from enum import StrEnum
from typing import Annotated

import typer


class PlatformChoice(StrEnum):
    SIMSPARK = "simspark"
    MUJOCO = "mujoco"


PlatformOption = Annotated[
    PlatformChoice | None,
    typer.Option(case_sensitive=False, help="The server and its robot. By default team.yaml's, which is simspark."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Write JSON alone to standard output.")]


def new_app(summary: str | None = None) -> typer.Typer:
    """A Typer app with plain help and short errors. With one command, it takes no subcommand name."""
    return typer.Typer(
        help=summary,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
