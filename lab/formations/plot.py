"""A picture of a formation: its triangulation, and the team for a few positions of the ball."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from basics.errors import UserError
from basics.files import replacing
from soccer.competition import CENTRE, Field
from soccer.geometry import Point
from strategy.formations.formation import Formation

FORMATS = (".png", ".svg", ".pdf")

_BALL_SHARES = [(x, y) for y in (0.6, 0.0) for x in (-2 / 3, 0.0, 2 / 3)]  # of the half length and the half width
_NAMES_PER_LINE = 6

_GRASS_COLOUR = "#e6f0e3"
_MESH_COLOUR = "#9db59a"
_PLAYER_COLOUR = "#0b5ea8"
_BALL_COLOUR = "#e66100"


def plot_formation(formation: Formation, field: Field, title: str, output: Path, ball: Point | None) -> None:
    """Draw the team for one `ball`, or without one for six balls all over the field."""
    if output.suffix.lower() not in FORMATS:
        raise UserError(f"Cannot draw to {output}. End its name in {', '.join(FORMATS)}.")
    balls = [ball] if ball else _balls_to_show(formation, field)
    rows, columns = (1, 1) if len(balls) == 1 else (2, 3)
    figure = Figure(figsize=(5 + 3.5 * columns, 7.2), layout="constrained")
    figure.suptitle(f"{title}: we attack to the right", parse_math=False)
    for axes, shown_ball in zip(figure.subplots(rows, columns, squeeze=False).flat, balls, strict=True):
        _draw_field(axes, field)
        _draw_samples(axes, formation)
        _draw_team(axes, formation, shown_ball)
    figure.supxlabel(_legend(formation), fontsize=10)
    with replacing(output) as scratch:
        figure.savefig(scratch, dpi=110)


def _balls_to_show(formation: Formation, field: Field) -> list[Point]:
    is_static = len(formation.balls) == 1
    if is_static:
        return [CENTRE]
    return [Point(round(x * field.half_length), round(y * field.half_width)) for x, y in _BALL_SHARES]


def _legend(formation: Formation) -> str:
    names = [f"{number} {role.name}" for number, role in enumerate(formation.roles, 1)]
    lines = [names[start : start + _NAMES_PER_LINE] for start in range(0, len(names), _NAMES_PER_LINE)]
    return "\n".join("    ".join(line) for line in lines)


def _draw_field(axes: Axes, field: Field) -> None:
    x, y = field.half_length, field.half_width
    axes.set(xlim=(-x - 1, x + 1), ylim=(-y - 1, y + 1), aspect="equal", facecolor=_GRASS_COLOUR)
    markings = [Rectangle((0, -y), end * x, 2 * y) for end in (-1, 1)]
    for depth, side in (
        (field.area_depth, field.area_half_width),
        (field.penalty_area_depth, field.penalty_area_half_width),
    ):
        markings += [Rectangle((end * x, -side), -end * depth, 2 * side) for end in (-1, 1)]
    circle = Circle(CENTRE, field.circle_radius)
    axes.add_collection(PatchCollection([*markings, circle], facecolor="none", edgecolor="white", linewidths=2))
    axes.vlines([-x, x], -field.goal_half_width, field.goal_half_width, colors="black", linewidths=3)


def _draw_samples(axes: Axes, formation: Formation) -> None:
    corners = formation.balls[formation.triangles[:, [0, 1, 2, 0]]]
    axes.add_collection(LineCollection(list(corners), colors=_MESH_COLOUR, linewidths=0.5))
    axes.plot(*formation.balls.T, ".", color=_MESH_COLOUR)


def _draw_team(axes: Axes, formation: Formation, ball: Point) -> None:
    axes.set_title(f"ball at {ball.x:g}, {ball.y:g}", fontsize=10)
    for number, (x, y) in enumerate(formation.at(ball), 1):
        axes.plot(x, y, "o", color=_PLAYER_COLOUR, markersize=13)
        axes.text(x, y, str(number), color="white", fontsize=8, ha="center", va="center_baseline")
    axes.plot(*ball, "o", color=_BALL_COLOUR, markeredgecolor="black", markersize=6, zorder=4)
