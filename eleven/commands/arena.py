"""`eleven arena`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Option

from eleven.cli import new_app, warn_of_no_effect

app = new_app()


@app.command()
def arena(
    context: Context,
    agent_port: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="0 takes any free port.")] = 3100,
    monitor_port: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="For monitors and trainers.")] = 3200,
    host: Annotated[str, Option(help="The address to listen on. The ports have no login.")] = "127.0.0.1",
    sync: Annotated[bool, Option("--sync", help="Wait for every agent's (syn) in each cycle.")] = False,
    fast: Annotated[bool, Option("--fast", help="Do not wait for the clock. Use it with --sync.")] = False,
    truth: Annotated[bool, Option("--truth", help="Add mypos, myorien and ballpos to vision.")] = False,
    log: Annotated[Path | None, Option(metavar="FILE", help="Write a monitor log; gzipped if named .gz.")] = None,
    seed: Annotated[int, Option(min=0, help="For the sensors' noise and the referee's choices.")] = 0,
    kick_off_after: Annotated[
        float | None,
        Option(min=0, metavar="SECONDS", help="Kick off by itself, this long after the first robot joins."),
    ] = None,
    half_time: Annotated[float, Option(min=1, metavar="SECONDS", help="The length of a half.")] = 300,
    penalty_shootout: Annotated[bool, Option("--penalty-shootout", help="Left shoots, right keeps goal.")] = False,
    alternating_shootout: Annotated[
        bool, Option("--alternating-shootout", help="The shoot-out of servers after 0.7.3: the teams take turns.")
    ] = False,
    sync_timeout: Annotated[float, Option(min=0.1, metavar="SECONDS", help="Drop an agent silent this long.")] = 10,
) -> None:
    """Run the built-in server alone, for any team. Ctrl-C ends it."""
    from arena.ports.server import ServerSettings, run_server
    from arena.referee.game import MatchOptions

    if not sync:
        warn_of_no_effect(context, "without --sync", "--sync-timeout")
    if alternating_shootout:
        warn_of_no_effect(context, "with --alternating-shootout", "--penalty-shootout")
    options = MatchOptions(
        half_time, kick_off_after, penalty_shootout and not alternating_shootout, alternating_shootout
    )
    run_server(ServerSettings(host, agent_port, monitor_port, sync, fast, sync_timeout, truth, log, seed, options))
