"""`eleven inspect`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Context, Option

from eleven.cli import PlatformOption, new_app, warn_of_no_effect

app = new_app()


@app.command()
def inspect(
    context: Context,
    recording: Annotated[
        Path | None, Argument(help="A recording, a folder of them, or a monitor log. Leave it out to edit formations.")
    ] = None,
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any.")] = 0,
    host: Annotated[str, Option(help="The address to listen on. Beyond loopback, a token is needed.")] = "127.0.0.1",
    config: Annotated[
        Path | None, Option(metavar="FILE", help="The team.yaml whose formations and settings to edit.")
    ] = None,
    platform: PlatformOption = None,
    browser: Annotated[bool, Option(help="Open the page, where there is a desktop.")] = True,
    exchanges: Annotated[
        bool, Option("--exchanges", help="Print a recording's percepts and replies as JSON Lines, with no page.")
    ] = False,
) -> None:
    """Open a recording or a server's monitor log in the inspector. Ctrl-C ends it."""
    if exchanges:
        if recording is None:
            raise BadParameter("--exchanges needs a recording.")
        of_the_page = "--port", "--host", "--config", "--platform", *(["--browser"] if browser else [])
        warn_of_no_effect(context, "with --exchanges, which has no page", *of_the_page)
        from team.inspector.terminal import print_exchanges

        return print_exchanges(recording)
    if recording:
        warn_of_no_effect(context, "with a recording or a log, which tells its own platform", "--platform")
    from team.inspector import archive
    from team.launch import run_until_stopped

    session = archive.open_session(recording, config, platform)
    return run_until_stopped(partial(archive.inspect, session, host, port, browser))
