"""A rehearsal as a film strip, from the side and from behind."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from basics.arrays import Floats
from basics.files import replacing
from soccer.field import CYCLE
from soccer.nao import HEAD, robot_model

PICTURES = 12
_COLOURS = {"l": "#0072b2", "r": "#e69f00"}


class Skeleton(NamedTuple):
    parents: Sequence[int]  # of each part; the first has none
    names: Sequence[str]  # those that begin with l or r are coloured
    head: int
    height: float  # of the pictures


def plot_rehearsal(poses: list[Floats], robot_type: int, path: Path) -> None:
    model = robot_model(robot_type)
    draw_film_strip(poses, Skeleton(list(model.parents), model.names, HEAD, 0.7), path)


def draw_film_strip(poses: list[Floats], model: Skeleton, path: Path) -> None:
    figure, spacing = Figure(figsize=(14, 4), layout="constrained"), 0.7 * model.height
    cycles = np.linspace(0, len(poses) - 1, PICTURES).round().astype(int)
    views = (("From the right (blue is the left side)", 0, 1.0), ("From behind", 1, -1.0))
    for axes, (title, axis, sign) in zip(figure.subplots(2), views, strict=True):
        for place, cycle in enumerate(cycles):
            across, up = place * spacing + sign * poses[cycle][:, axis], poses[cycle][:, 2]
            for part, parent in enumerate(model.parents[1:], 1):
                colour = _COLOURS.get(model.names[part][0], "#444444")
                axes.plot(across[[parent, part]], up[[parent, part]], color=colour, linewidth=2)
            axes.plot(across[model.head], up[model.head], "o", color="#444444", markersize=14)
        axes.axhline(0, color="#999999")
        axes.set(title=title, aspect="equal", ylim=(-0.02, model.height))
        axes.set_xticks(np.arange(PICTURES) * spacing, [f"{cycle * CYCLE:.2f} s" for cycle in cycles])
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=90)
