"""`eleven fit`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from eleven.cli import JsonFlag, PlatformOption, new_app

app = new_app()


@app.command()
def fit(
    logs: Annotated[list[Path], typer.Argument(metavar="LOG...", help="Monitor logs, such as a league keeps.")],
    config: Annotated[Path | None, typer.Option(help="The team.yaml whose settings to start from.")] = None,
    platform: PlatformOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit the worth of a position and the race for the ball to recorded games, and print them for team.yaml."""
    from lab.fitting.fit import fit_logs
    from team.settings.config import load_config

    team = load_config(config, platform=platform)
    fits = fit_logs(logs, team.competition, team.file.tactics.settings)
    if as_json:
        print(json.dumps({group: each._asdict() for group, each in fits.items()}))
        return
    print("tactics:\n  settings:")
    for group, (values, samples, before, after) in fits.items():
        verdict = "" if after < before else ". That is no better, so keep your own"
        print(f"    # {samples} samples. The loss on logs left out goes from {before:.4f} to {after:.4f}{verdict}.")
        entries = ", ".join(f"{key.removeprefix(group + '.')}: {value:g}" for key, value in values.items())
        print(f"    {group}: {{{entries}}}")
