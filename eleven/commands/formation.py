"""`eleven formation`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eleven.cli import JsonFlag, PlatformChoice, new_app

if TYPE_CHECKING:
    from soccer.competition import Competition

app = new_app("Import, query and draw formations.")

FormationArgument = Annotated[Path, typer.Argument(metavar="FILE", help="A formation, ours or HELIOS'.")]
HeliosPlatform = Annotated[
    PlatformChoice | None,
    typer.Option(case_sensitive=False, help="Whose field and team a HELIOS file is fitted to. By default simspark."),
]


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A HELIOS formation: static, version 1, 2 or 3, CSV or JSON.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The YAML file to write.")],
    platform: HeliosPlatform = None,
    roles: Annotated[
        str | None, typer.Option(help="HELIOS's numbers of the roles to keep, like 1,2,3,6,9,10,11. By default chosen.")
    ] = None,
) -> None:
    """Convert a HELIOS formation, scaled to our field. For mujoco it keeps seven of the eleven roles."""
    from lab.formations.files import convert
    from soccer.competitions import SIMSPARK

    print(convert(file, output, _competition(platform) or SIMSPARK, roles))


@app.command(context_settings={"ignore_unknown_options": True})  # so that -5 is a number
def at(
    file: FormationArgument,
    x: Annotated[float, typer.Argument(help="The ball's x, in metres. Our goal is at negative x.")],
    y: Annotated[float, typer.Argument(help="The ball's y, which is positive to the left.")],
    platform: HeliosPlatform = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the position of every role for a ball at X Y."""
    from lab.formations.files import ball_at, open_formation

    formation, field = open_formation(file, _competition(platform))
    positions = [[round(value, 6) + 0.0 for value in point] for point in formation.at(ball_at(x, y, field))]
    if as_json:
        print(json.dumps(positions))
        return
    width = max(len(role.name) for role in formation.roles)
    for role, (role_x, role_y) in zip(formation.roles, positions, strict=True):
        print(f"{role.name:<{width}} {role_x:7.2f} {role_y:7.2f}")


@app.command()
def plot(
    file: FormationArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A .png, .svg or .pdf; FILE's name with .png if left out.")
    ] = None,
    ball: Annotated[
        tuple[float, float] | None, typer.Option(metavar="X Y", help="Draw this one ball position.")
    ] = None,
    platform: HeliosPlatform = None,
) -> None:
    """Draw the triangulation, and the team for balls all over the field."""
    from basics.extras import require

    require("plot")
    from lab.formations.files import ball_at, open_formation
    from lab.formations.plot import plot_formation

    output = output or Path(f"{file.stem}.png")
    formation, field = open_formation(file, _competition(platform))
    plot_formation(formation, field, file.name, output, ball_at(*ball, field) if ball else None)
    print(f"Wrote {output}.")


def _competition(platform: PlatformChoice | None) -> "Competition | None":
    from soccer.competitions import COMPETITIONS

    return COMPETITIONS[platform.value] if platform else None
