"""`eleven formation`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from eleven.cli import JsonFlag, new_app

app = new_app("Import, query and draw formations.")

FormationArgument = Annotated[Path, typer.Argument(metavar="FILE", help="A formation, ours or HELIOS'.")]


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A HELIOS formation: static, version 1, 2 or 3, CSV or JSON.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The YAML file to write.")],
) -> None:
    """Convert a HELIOS formation, scaled to our field."""
    from lab.formations.files import convert

    print(f"Wrote {convert(file, output)} samples to {output}.")


@app.command(context_settings={"ignore_unknown_options": True})  # so that -5 is a number
def at(
    file: FormationArgument,
    x: Annotated[float, typer.Argument(help="Of the ball, in metres; our goal is at negative x.")],
    y: Annotated[float, typer.Argument(help="Positive to the left.")],
    as_json: JsonFlag = False,
) -> None:
    """The position of every role for a ball at X Y."""
    from lab.formations.files import ball_at, open_formation

    formation, field = open_formation(file)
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
) -> None:
    """Draw the triangulation, and the team for balls all over the field."""
    from basics.extras import require

    require("plot")
    from lab.formations.files import ball_at, open_formation
    from lab.formations.plot import plot_formation

    output = output or Path(f"{file.stem}.png")
    formation, field = open_formation(file)
    plot_formation(formation, field, file.name, output, ball_at(*ball, field) if ball else None)
    print(f"Wrote {output}.")
