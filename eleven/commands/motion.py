"""`eleven motion`."""

import json
import math
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from basics import extras
from basics.errors import UserError
from eleven.cli import JsonFlag, PlatformChoice, PlatformOption, new_app, warn_of_no_effect
from lab.matches.server_address import ServerAddress

if TYPE_CHECKING:
    from lab.motions.nao.rehearsal import Options
    from lab.motions.report import Report

app = new_app("Import and try keyframe motions.")


class Start(StrEnum):
    standing = "standing"
    front = "front"
    back = "back"
    left = "left"
    right = "right"


@app.command("import")
def import_(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(help="A magma .mfb, FC Portugal .xml, UT .skl, BahiaRT .yaml, CSV or keyframe file.")
    ],
    out: Annotated[Path, typer.Option("--out", "-o")],
    seconds: Annotated[
        float | None, typer.Option(min=0.02, help="Between the rows of a CSV table. By default its times, or 0.2.")
    ] = None,
    radians: Annotated[
        bool | None, typer.Option("--radians/--degrees", help="The unit of a CSV table. By default degrees.")
    ] = None,
    platform: Annotated[
        PlatformChoice | None,
        typer.Option(
            case_sensitive=False, help="Whose robot it is for. By default the format or the joints' names tell."
        ),
    ] = None,
    parameters: Annotated[list[Path] | None, typer.Option(help="A UT parameter file; may be repeated.")] = None,
    skill: Annotated[str | None, typer.Option(help="Which skill of a UT file; the first by default.")] = None,
    kick: Annotated[
        bool | None, typer.Option("--kick/--no-kick", help="Find where a ball should lie. By default, if a leg swings.")
    ] = None,
    robot_type: Annotated[int, typer.Option("--type", min=0, max=4, help="The NAO that tries a kick.")] = 1,
) -> None:
    """Convert another team's motion, or a table of poses, to a keyframe file."""
    from agents.nao.motion.keyframes import KeyframeFile as NaoKeyframes
    from lab.motions.converter import import_motion
    from lab.motions.converter.reading import AngleUnit, Options
    from lab.motions.files import write_motion
    from lab.motions.nao.kick_fitting import fit_swing, looks_like_a_kick
    from lab.rig.robots import robot_settings

    unit: AngleUnit | None = None
    if radians is not None:
        unit = "radians" if radians else "degrees"
    options = Options(seconds, tuple(parameters or ()), skill, platform.value if platform else None, unit)
    motion, notes = import_motion(file, options)

    is_for_the_nao = isinstance(motion, NaoKeyframes)
    if not isinstance(motion, NaoKeyframes):
        warn_of_no_effect(context, "for the T1", "--kick", "--type")
    elif kick or (kick is None and looks_like_a_kick(motion)):
        swing = fit_swing(motion, robot_settings(None, robot_type))
        motion = motion.model_copy(update={"kick": swing})
        notes.append(
            f"As a kick with the {swing.foot} foot, it sends the ball {swing.distance:g} m on type {robot_type}."
            f" To improve that: eleven optimise kick --type {robot_type} --from {out}"
        )
    else:
        warn_of_no_effect(context, "on a motion that is not tried as a kick", "--type")
    write_motion(motion, out)
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
    print(f"Wrote {out}: {len(motion.frames)} frames, {sum(frame.seconds for frame in motion.frames):.2f} s.")
    if not is_for_the_nao:
        print(f"To try it on the T1: eleven motion play --platform mujoco {out}")


@app.command()
def play(
    context: typer.Context,
    motion: Annotated[str, typer.Argument(help="A motion file, or a configured motion's name such as long-kick.")],
    robot_type: Annotated[int, typer.Option("--type", min=0, max=4)] = 1,
    start: Annotated[Start, typer.Option(case_sensitive=False, help="Or the side to lie on first.")] = Start.standing,
    mirror: Annotated[bool, typer.Option("--mirror", help="Exchange left and right.")] = False,
    distance: Annotated[float | None, typer.Option(min=0, help="For a kick: 6 m, or its range's nearest.")] = None,
    ball: Annotated[
        bool | None, typer.Option("--ball/--no-ball", help="Play keyframes at a ball. By default, if they are a kick.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw it as a film strip in this image file.")] = None,
    config: Annotated[Path | None, typer.Option(help="A team.yaml in place of the shipped one.")] = None,
    server: Annotated[str | None, typer.Option(help="A real server, as HOST:AGENTPORT:MONITORPORT.")] = None,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    platform: PlatformOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Run a keyframe motion or a kick once, and report what happened."""
    if plot:
        extras.require("plot")
    if distance is not None and math.isnan(distance):
        raise UserError("--distance must be a number of metres.")
    from lab.motions.nao.rehearsal import Options
    from lab.rig.robots import platform_name

    if platform_name(config, platform) == "mujoco":
        extras.require("mujoco")
        from lab.motions.t1.rehearsal import rehearse

        if server or ball or distance is not None:
            raise UserError("--server, --ball and --distance are for the NAO. Leave them out on the platform mujoco.")
        warn_of_no_effect(context, "for the T1", "--type")
        report = rehearse(motion, start.value, mirror, config, seed, plot)
    else:
        options = Options(start.value, mirror, ball, distance, seed)
        report = _play_on_nao(motion, options, robot_type, config, server, plot)
        if report.kick_range is None:
            warn_of_no_effect(context, "on a motion that is not played at a ball", "--distance")
        else:
            warn_of_no_effect(context, "on a kick", "--mirror")
    if note := report.range_note(distance):
        print(f"Note: {note}", file=sys.stderr)
    print(json.dumps(report._asdict()) if as_json else report.describe())


def _play_on_nao(
    motion: str, options: "Options", robot_type: int, config: Path | None, server: str | None, plot: Path | None
) -> "Report":
    from lab.motions.nao.rehearsal import plot_rehearsal, rehearse
    from lab.rig.robots import robot_settings
    from lab.rig.trial import open_rig

    settings = robot_settings(config, robot_type)
    with open_rig(robot_type, ServerAddress.parse(server) if server else None) as rig:
        report, poses = rehearse(motion, rig, settings, options)
    if plot:
        plot_rehearsal(poses, robot_type, plot)
    return report
