"""A picture of a formation: its triangulation, and the team for a few positions of the ball."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from basics.errors import UserError
from basics.files import replacing
from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH, HALF_WIDTH, LINES
from soccer.geometry import Point
from strategy.formations.formation import Formation
from strategy.pitch import CENTRE

FORMATS = (".png", ".svg", ".pdf")

_BALLS = [Point(x, y) for y in (6.0, 0.0) for x in (-10.0, 0.0, 10.0)]
_GRASS, _MESH, _PLAYER, _BALL = "#e6f0e3", "#9db59a", "#0b5ea8", "#e66100"


def plot_formation(formation: Formation, title: str, output: Path, ball: Point | None) -> None:
    if output.suffix.lower() not in FORMATS:
        raise UserError(f"Cannot draw to {output}. End its name in {', '.join(FORMATS)}.")
    balls = [ball] if ball else _BALLS if len(formation.balls) > 1 else [CENTRE]
    rows, columns = (1, 1) if len(balls) == 1 else (2, 3)
    figure = Figure(figsize=(5 + 3.5 * columns, 7.2), layout="constrained")
    figure.suptitle(f"{title}: we attack to the right", parse_math=False)
    for axes, each in zip(figure.subplots(rows, columns, squeeze=False).flat, balls, strict=True):
        _draw_field(axes, formation)
        _draw_team(axes, formation, each)
    names = [f"{number} {role.name}" for number, role in enumerate(formation.roles, 1)]
    figure.supxlabel("    ".join(names[:6]) + "\n" + "    ".join(names[6:]), fontsize=10)
    with replacing(output) as scratch:
        figure.savefig(scratch, dpi=110)


def _draw_field(axes: Axes, formation: Formation) -> None:
    axes.set(xlim=(-HALF_LENGTH - 1, HALF_LENGTH + 1), ylim=(-HALF_WIDTH - 1, HALF_WIDTH + 1), aspect="equal")
    axes.set_facecolor(_GRASS)
    axes.add_collection(LineCollection(list(LINES), colors="white", linewidths=2))
    axes.vlines([-HALF_LENGTH, HALF_LENGTH], -GOAL_HALF_WIDTH, GOAL_HALF_WIDTH, colors="black", linewidths=3)
    corners = formation.balls[formation.triangles[:, [0, 1, 2, 0]]]
    axes.add_collection(LineCollection(list(corners), colors=_MESH, linewidths=0.5))
    axes.plot(*formation.balls.T, ".", color=_MESH)


def _draw_team(axes: Axes, formation: Formation, ball: Point) -> None:
    axes.set_title(f"ball at {ball.x:g}, {ball.y:g}", fontsize=10)
    for number, (x, y) in enumerate(formation.at(ball), 1):
        axes.plot(x, y, "o", color=_PLAYER, markersize=13)
        axes.text(x, y, str(number), color="white", fontsize=8, ha="center", va="center_baseline")
    axes.plot(*ball, "o", color=_BALL, markeredgecolor="black", markersize=6, zorder=4)
