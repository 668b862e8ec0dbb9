"""`eleven play`."""

import json
import math
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Context, Option

from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect

app = new_app()


@app.command()
def play(
    context: Context,
    platform: PlatformOption = None,
    opponent: Annotated[
        str,
        Option(metavar="WHO", help="self, which follows your reloads; shipped; none; or a team.yaml or its folder."),
    ] = "self",
    duration: Annotated[float, Option(min=0, metavar="SECONDS", help="The match's length in game time.")] = 600,
    seed: Annotated[int, Option(min=0, max=2**24, help="With --headless, one seed always gives one match.")] = 1,
    headless: Annotated[bool, Option("--headless", help="Run flat out, with no page.")] = False,
    log: Annotated[Path | None, Option(metavar="FILE", help="Write a monitor log; gzipped if named .gz.")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A team.yaml in place of the shipped one.")] = None,
    record: Annotated[Path | None, Option(metavar="DIR", help="Write a recording to this folder.")] = None,
    inspect: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="The page's port; 0 takes any.")] = 0,
    agent_port: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="The players' port; 0 takes any.")] = 0,
    monitor_port: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="The monitors' port; 0 takes any.")] = 0,
    browser: Annotated[bool, Option(help="Open the page, where there is a desktop.")] = True,
    as_json: JsonFlag = False,
) -> None:
    """Play a match on a server of its own and watch it in the inspector. Ctrl-C ends it."""
    if not math.isfinite(duration):
        raise BadParameter("--duration must be a number of seconds.")
    if headless and (agent_port or monitor_port):
        raise BadParameter("--headless opens no ports. Leave it out to use --agent-port or --monitor-port.")
    if headless:
        warn_of_no_effect(
            context, "with --headless, which has no page", "--inspect", *(["--browser"] if browser else [])
        )
    from lab.matches.exhibition import Exhibition, load_opponent, play_headless, play_live
    from team.launch import Observers
    from team.settings.config import load_config

    ours = load_config(config, platform=platform)
    match = Exhibition(ours, load_opponent(opponent, ours), duration, seed, log, agent_port, monitor_port)
    observers = Observers(record=record, inspect_port=inspect, open_browser=browser)
    result = play_headless(match, record) if headless else play_live(match, observers, keep_page=not as_json)
    (left, right), game, wall = result
    if as_json:
        print(json.dumps({"score": [left, right], "game_seconds": round(game, 2), "wall_seconds": round(wall, 2)}))
    else:
        print(f"{match.config.name} {left}:{right} after {game:.0f} s of play, which took {wall:.0f} s.")
