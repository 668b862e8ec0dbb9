"""`eleven bench`."""

import json
import math
from pathlib import Path
from typing import Annotated

import typer

from basics.errors import UserError
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect
from lab import bench as benchmarks
from lab.matches.server_address import ServerAddress
from soccer.competitions import SIMSPARK

app = new_app()


@app.command()
def bench(
    context: typer.Context,
    name: Annotated[
        str | None, typer.Argument(help=f"One of {', '.join(benchmarks.names())}; all if left out. MuJoCo has its own.")
    ] = None,
    server: Annotated[str | None, typer.Option(help="A running server, as HOST:AGENTPORT:MONITORPORT.")] = None,
    server_pid: Annotated[int | None, typer.Option(help="That server's process id, to measure its CPU time.")] = None,
    peer: Annotated[list[str] | None, typer.Option(help="Another team to measure too, as NAME=COMMAND.")] = None,
    data: Annotated[Path | None, typer.Option(help="A folder of captures or images to measure on.")] = None,
    config: Annotated[Path | None, typer.Option(help="A team.yaml in place of the shipped one.")] = None,
    platform: PlatformOption = None,
    quick: Annotated[bool, typer.Option("--quick", help="Far fewer samples: a smoke run.")] = False,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Measure the figures in the docs, on the arena or on a real server."""
    if any("=" not in text for text in peer or ()):
        raise UserError("Give --peer as NAME=COMMAND.")
    peers = dict(text.split("=", 1) for text in peer or ())
    if config and not platform:
        from team.settings.config import load_config

        chosen = load_config(config).competition.name
    else:
        chosen = str(platform or SIMSPARK.name)
    if server and chosen != SIMSPARK.name:
        raise UserError(f"The benchmarks on {chosen} start a server of their own. Leave out --server.")
    names = [name] if name else benchmarks.names(chosen)
    warn_of_no_effect(context, f"on {name or 'these benchmarks'}", *benchmarks.unused_flags(names, chosen))
    if not server and "arena" in names:
        warn_of_no_effect(context, "without --server", "--server-pid")
    address = ServerAddress.parse(server) if server else None
    data = data and data.absolute()
    config = config and config.absolute()
    options = benchmarks.Options(address, server_pid, peers, data, config, quick, seed)
    figures: dict[str, float] = {}
    for each in names:
        figures |= benchmarks.measure(each, options, chosen)
    if as_json:
        print(json.dumps({key: value for key, value in figures.items() if math.isfinite(value)}, indent=1))
    else:
        width = max(map(len, figures), default=0)
        print("\n".join(f"{key:<{width}}  {value:.5g}" for key, value in figures.items()))
