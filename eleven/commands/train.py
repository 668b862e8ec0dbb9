"""`eleven train`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from basics import extras
from basics.errors import UserError, printable
from eleven.cli import JsonFlag, PlatformOption, new_app

app = new_app()


@app.command()
def train(
    skill: Annotated[str, typer.Argument(help="run, strike, pose-filter, or your own .py file.")],
    robot_type: Annotated[int, typer.Option("--type", min=0, max=4)] = 1,
    out: Annotated[Path | None, typer.Option(help="By default a folder in runs/. A training there is resumed.")] = None,
    start: Annotated[Path | None, typer.Option("--from", help="Continue from this policy or checkpoint.")] = None,
    steps: Annotated[int | None, typer.Option(min=1, help="In all, with those already done.")] = None,
    robots: Annotated[int, typer.Option(min=1, max=8192, help="How many practise side by side.")] = 128,
    config: Annotated[Path | None, typer.Option(help="A team.yaml in place of the shipped one.")] = None,
    capture: Annotated[list[Path] | None, typer.Option(help="For pose-filter: a capture to learn from.")] = None,
    settings: Annotated[list[str] | None, typer.Option("--set", help="NAME=NUMBER: change a task's setting.")] = None,
    workers: Annotated[int, typer.Option(min=1, max=256, help="Cores for the NAO's physics.")] = 1,
    platform: PlatformOption = None,
    seed: Annotated[int, typer.Option(min=0, max=2**30)] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Learn a neural skill, and write it as an ONNX file that team.yaml can name."""
    extras.require("learn")
    from lab.learning import pose_filter, training

    if skill == "pose-filter":
        result = pose_filter.train(capture or [], out or Path("runs") / skill, steps or pose_filter.STEPS, start, seed)
    else:
        name = Path(skill).stem if platform == "mujoco" else f"{Path(skill).stem}-type{robot_type}"
        options = training.Options(
            skill, robot_type, out or Path("runs") / name, steps, start, config, robots, seed,
            platform or "simspark", dict(map(_setting, settings or [])), workers,
        )  # fmt: skip
        result = training.train(options)
    if as_json:
        print(json.dumps(result._asdict(), default=str))
    else:
        print(f"Wrote {result.network} and {result.curves}.")


def _setting(text: str) -> tuple[str, float]:
    name, _, number = text.partition("=")
    try:
        return name.strip().lower(), float(number)
    except ValueError:
        raise UserError(f"--set takes NAME=NUMBER, such as exploration=0.05, not '{printable(text)}'.") from None
