"""`eleven skill`."""

import json
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Context, Option

from basics.errors import UserError, printable, warn
from eleven.cli import JsonFlag, PlatformOption, new_app, warn_of_no_effect

if TYPE_CHECKING:
    from lab.skills.measure import Measure
    from lab.skills.report import Side
    from team.settings.config import TeamConfig

app = new_app("Measure or watch one skill of the whole player, alone on the field and on its own perception.")

Name = Annotated[str, Argument(help="run, strike, kick, dribble, get-up, or a skill or motion of your tactic.")]
Config = Annotated[str | None, Option(metavar="FILE", help="A team.yaml or its folder, in place of the shipped one.")]
RobotType = Annotated[int | None, Option("--type", min=0, max=4, help="The NAO's type. By default number 11's.")]
Length = Annotated[float | None, Option(min=0.5, max=50, help="The metres that the ball or the robot should go.")]
Rolling = Annotated[float, Option(min=0, max=5, help="The m/s at which the ball rolls when the robot sets off.")]
Seed = Annotated[int, Option(min=0, max=2**30)]


@app.command()
def measure(
    context: Context,
    name: Name,
    platform: PlatformOption = None,
    config: Config = None,
    compare: Annotated[str | None, Option(metavar="FILE", help="Another team.yaml, or `shipped`.")] = None,
    robot_type: RobotType = None,
    attempts: Annotated[int | None, Option(min=1, max=10_000, help="By default 10 to 60, by the skill.")] = None,
    length: Length = None,
    rolling: Rolling = 0.0,
    server: Annotated[str | None, Option(help="A running server in sync mode: HOST:AGENTPORT:MONITORPORT.")] = None,
    picture: Annotated[Path | None, Option(help="Where to draw the kicks. By default runs/NAME.png.")] = None,
    seed: Seed = 1,
    as_json: JsonFlag = False,
) -> None:
    """Play the skill many times. Gives a row for each attempt, figures with intervals, and why attempts failed."""
    from rich.console import Console

    from lab.matches.server_address import ServerAddress
    from lab.skills import report
    from lab.skills.attempts import Plan, find_measure, make_attempts, robot_of
    from lab.skills.measure import Conditions
    from team.processes.warming import warm_team

    if picture and picture.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise UserError(f"--picture takes a file that ends in .png, .svg or .pdf, not {printable(str(picture))}.")
    teams = [(config or "shipped", _load(config, platform))]
    if compare:
        teams.append((compare, _load(compare, teams[0][1].competition.name)))
    robots = [robot_of(team, robot_type) for _, team in teams]
    skill, *_ = (find_measure(name, robot) for robot in robots)
    _warn_of_unused(context, name, skill, teams[0][1])
    if server:  # A server does not wait for a player that compiles.
        for _, team in teams:
            warm_team(team)
    plan = Plan(name, Conditions(length, rolling), attempts, seed, ServerAddress.parse(server) if server else None)
    sides = [report.Side(label, make_attempts(plan, robot)) for (label, _), robot in zip(teams, robots, strict=True)]
    drawn = _draw(context, name, sides, length, picture)
    if as_json:
        about = {"skill": name, "platform": teams[0][1].competition.name, "picture": drawn and str(drawn)}
        print(json.dumps(about | report.as_json(skill, sides)))
        return
    report.print_report(skill, sides, Console())
    if drawn:
        print(f"{printable(str(drawn))} shows where the ball came to rest.")
    if not server:
        print(f"To see an attempt: eleven skill watch {printable(name)} --attempt N, with the same options.")


@app.command()
def watch(
    context: Context,
    name: Name,
    attempt: Annotated[int, Option(min=1, max=10_000, help="Its number in `eleven skill measure`.")] = 1,
    platform: PlatformOption = None,
    config: Config = None,
    robot_type: RobotType = None,
    length: Length = None,
    rolling: Rolling = 0.0,
    seed: Seed = 1,
    speed: Annotated[float, Option(min=0.05, max=4, help="1 is real time.")] = 0.25,
    record: Annotated[Path | None, Option(help="Keep the recording in this folder, and open no page.")] = None,
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any.")] = 0,
    browser: Annotated[bool, Option(help="Open the page, where there is a desktop.")] = True,
) -> None:
    """Make one attempt of `measure` again, and show it in the inspector in slow motion. Ctrl-C ends it."""
    from lab.skills.attempts import Plan, find_measure, robot_of
    from lab.skills.grounds import Ground
    from lab.skills.measure import Conditions
    from lab.skills.solo import LOOKING_ROUND_SECONDS
    from lab.skills.watching import record_attempt
    from team.inspector import archive
    from team.launch import run_until_stopped

    team = _load(config, platform)
    robot = robot_of(team, robot_type)
    _warn_of_unused(context, name, find_measure(name, robot), team)
    plan = Plan(name, Conditions(length, rolling), seed=seed)
    with tempfile.TemporaryDirectory(prefix="eleven-attempt-") as scratch:
        recording, result = record_attempt(plan, attempt, team, robot, record or Path(scratch))
        values = ", ".join(f"{figure} {value:.2f}" for figure, value in result.values.items())
        print(f"Attempt {attempt}: {result.outcome}; {values}.", flush=True)
        if record:
            warn_of_no_effect(context, "with --record", "--speed", "--port", "--browser")
            print(f"Wrote {printable(str(recording))}. `eleven inspect` opens it.")
            return
        opening = archive.Opening(time=LOOKING_ROUND_SECONDS, speed=speed, player=Ground.number, repeat=True)
        session = archive.open_session(recording, None, None)
        run_until_stopped(partial(archive.inspect, session, "127.0.0.1", port, browser, opening))


def _load(name: str | None, platform: str | None) -> "TeamConfig":
    from team.settings.config import load_config

    is_shipped = name is None or (name.lower() == "shipped" and not Path(name).exists())
    return load_config(None if is_shipped else Path(str(name)), platform=platform)


def _warn_of_unused(context: Context, name: str, skill: "Measure", team: "TeamConfig") -> None:
    flags = {"length": "--length", "ball_speed": "--rolling"}
    warn_of_no_effect(context, f"on {name}", *(flag for key, flag in flags.items() if key not in skill.conditions))
    if team.competition.name == "mujoco":
        warn_of_no_effect(context, "on the T1, which has no types", "--type")


def _draw(context: Context, name: str, sides: list["Side"], wanted: float | None, path: Path | None) -> Path | None:
    """Draw where the ball came to rest, for a skill that plays the ball. Returns the picture's file."""
    if not all("along" in attempt.values for side in sides for attempt in side.attempts):
        warn_of_no_effect(context, f"on {name}, which kicks no ball", "--picture")
        return None
    if find_spec("matplotlib") is None:
        warn('There is no picture, since that needs the extra `plot`: pip install ".[plot]".')
        return None
    from lab.skills.picture import draw_resting_places

    path = path or Path("runs", f"{Path(name).name}.png")
    draw_resting_places(f"Where the ball came to rest: {name}", sides, wanted, path)
    return path
