"""What the commands share."""

from enum import StrEnum
from typing import Annotated

import typer

from basics.errors import warn


class PlatformChoice(StrEnum):
    SIMSPARK = "simspark"
    MUJOCO = "mujoco"


PlatformOption = Annotated[
    PlatformChoice | None,
    typer.Option(case_sensitive=False, help="The server and its robot. By default team.yaml's, which is simspark."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Write JSON alone to standard output.")]


def new_app(summary: str | None = None) -> typer.Typer:
    """Return a Typer app with plain help and short errors. With one command, it takes no subcommand name."""
    return typer.Typer(
        help=summary,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def warn_of_no_effect(context: typer.Context, reason: str, *flags: str) -> None:
    """Warn of each of `flags` that the user has typed: "--measure has no effect without --matches."

    `reason` ends that sentence. A command gets its `context` by having a parameter of that type.
    """
    names = {flag: option.name for option in context.command.params for flag in option.opts}
    for flag in flags:
        source = context.get_parameter_source(names[flag] or "")
        if source is not None and source.name == "COMMANDLINE":
            warn(f"{flag} has no effect {reason}.")
