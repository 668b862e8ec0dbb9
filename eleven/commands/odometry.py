"""`eleven odometry`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Option

from eleven.cli import JsonFlag, new_app
from lab.matches.server_address import ServerAddress

app = new_app()


@app.command()
def odometry(
    server: Annotated[str | None, Option(help="A running server, as HOST:AGENTPORT:MONITORPORT.")] = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A team.yaml in place of the shipped one.")] = None,
    player: Annotated[int, Option(min=1, max=11, help="The shirt number whose robot walks.")] = 9,
    trials: Annotated[int, Option(min=1, help="Walks of 8 s each.")] = 12,
    seed: Annotated[int, Option(min=0)] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Walk one robot about, on the arena or a real server, and fit the scales of its odometry."""
    from lab.replay.odometry import as_yaml, measure_odometry
    from team.settings.config import load_config
    from team.settings.simspark import nao_settings

    address = ServerAddress.parse(server) if server else None
    fit = measure_odometry(nao_settings(load_config(config), player), address, trials, seed)
    print(json.dumps(fit._asdict()) if as_json else as_yaml(fit))
