"""`eleven start`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from eleven.cli import PlatformOption, new_app, warn_of_no_effect

app = new_app()


@app.command()
def start(
    context: typer.Context,
    platform: PlatformOption = None,
    host: Annotated[str | None, Option(help="The server. By default team.yaml's, which is 127.0.0.1.")] = None,
    port: Annotated[
        int | None, Option(min=1, max=65535, help="Its agent port. By default team.yaml's: 3100, or 60000 on mujoco.")
    ] = None,
    name: Annotated[str | None, Option(metavar="TEAM", help="In place of the name in team.yaml.")] = None,
    players: Annotated[str | None, Option(metavar="NUMBERS", help="Like 7, 1,9-11 or 1,last. By default all.")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A team.yaml in place of the shipped one.")] = None,
    processes: Annotated[bool, Option("--processes", help="One process for each player.")] = False,
    record: Annotated[Path | None, Option(metavar="DIR", help="Write a recording to this folder.")] = None,
    inspect: Annotated[int | None, Option(min=0, max=65535, metavar="PORT", help="Serve the inspector.")] = None,
    inspect_host: Annotated[
        str, Option(metavar="HOST", help="Where the inspector listens. Beyond loopback it asks for a token.")
    ] = "127.0.0.1",
    roboviz: Annotated[str | None, Option(metavar="HOST:PORT", help="Draw decisions in RoboViz, over UDP.")] = None,
    monitor_port: Annotated[
        int | None, Option(min=1, max=65535, metavar="PORT", help="The server's, to show and record the truth.")
    ] = None,
    seed: Annotated[int, Option(min=0, max=2**24)] = 1,
    wait: Annotated[float, Option(min=0, metavar="SECONDS", help="How long to keep trying for a server.")] = 2.5,
    penalty: Annotated[bool, Option("--penalty", help="Play a penalty shoot-out.")] = False,
    prepare: Annotated[bool, Option("--prepare", help="Only check the configuration and compile.")] = False,
) -> None:
    """Start the team on a SimSpark or MuJoCo server."""
    from team.inspector.roboviz import parse_address
    from team.launch import Observers, run_team, run_until_stopped
    from team.processes.warming import prepare_install, warm_team
    from team.settings.config import load_config, parse_numbers
    from team.settings.reload import LiveConfig
    from team.supervisor import Entry

    _warn_of_idle_flags(context, prepare, has_inspector=inspect is not None, has_recording=record is not None)
    drawing = parse_address(roboviz) if roboviz else None
    observers = Observers(
        record=record, inspect_port=inspect, inspect_host=inspect_host, monitor_port=monitor_port, roboviz=drawing
    )
    team = load_config(config, name=name, penalty_shootout=penalty, platform=platform)
    size = team.competition.team_size
    numbers = parse_numbers(f"1-{size}" if players is None else players.lower().replace("last", str(size)), size)
    if prepare:
        typer.echo(f"Ready. The compiled code is in {prepare_install(team)}.")
        return
    live = LiveConfig(team)  # before the compiling, so that an edit made meanwhile is noticed
    warm_team(team)
    server = team.file.server
    entry = Entry(host or server.host, port or server.port, numbers, seed, processes, wait, alone=True)
    run_until_stopped(partial(run_team, live, entry, observers))


def _warn_of_idle_flags(context: typer.Context, prepare: bool, has_inspector: bool, has_recording: bool) -> None:
    if prepare:
        of_playing = "--host", "--port", "--players", "--processes", "--seed", "--wait"
        of_watching = "--record", "--inspect", "--inspect-host", "--roboviz", "--monitor-port"
        warn_of_no_effect(context, "with --prepare, which plays nothing", *of_playing, *of_watching)
    elif not has_inspector:
        warn_of_no_effect(context, "without --inspect", "--inspect-host")
        if not has_recording:
            warn_of_no_effect(context, "without --inspect or --record", "--monitor-port")
