"""`eleven play`."""

import json
import math
from enum import Enum
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Option

from eleven.cli import JsonFlag, new_app

app = new_app()


class Opponent(Enum):
    SELF = "self"
    NONE = "none"


@app.command()
def play(
    opponent: Annotated[Opponent, Option(help="A copy of our team, or an empty half.")] = Opponent.SELF,
    duration: Annotated[float, Option(min=0, metavar="SECONDS", help="Of game time.")] = 600,
    seed: Annotated[int, Option(min=0, max=2**24, help="With --headless, one seed always gives one match.")] = 1,
    headless: Annotated[bool, Option("--headless", help="Run flat out, with no page.")] = False,
    log: Annotated[Path | None, Option(metavar="FILE", help="Write a monitor log; gzipped if named .gz.")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A team.yaml in place of the shipped one.")] = None,
    record: Annotated[Path | None, Option(metavar="DIR", help="Write a recording to this folder.")] = None,
    inspect: Annotated[int, Option(min=0, max=65535, metavar="PORT", help="Of the page; 0 takes any.")] = 0,
    browser: Annotated[bool, Option(help="Open the page, where there is a desktop.")] = True,
    as_json: JsonFlag = False,
) -> None:
    """Play a match on the built-in arena and watch it in the inspector. Ctrl-C ends it."""
    if not math.isfinite(duration):
        raise BadParameter("--duration must be a number of seconds.")
    if headless and record:
        raise BadParameter("--record does not go with --headless. Use --log, which the inspector opens too.")
    from lab.matches.exhibition import Exhibition, play_headless, play_live
    from team.launch import Observers
    from team.settings.config import load_config

    match = Exhibition(load_config(config), opponent is Opponent.SELF, duration, seed, log)
    observers = Observers(record=record, inspect_port=inspect, open_browser=browser)
    (left, right), game, wall = play_headless(match) if headless else play_live(match, observers)
    if as_json:
        print(json.dumps({"score": [left, right], "game_seconds": round(game, 2), "wall_seconds": round(wall, 2)}))
    else:
        print(f"{match.config.name} {left}:{right} after {game:.0f} s of play, which took {wall:.0f} s.")
