"""Draws a motion as a row of stick figures, from the side and from behind."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from basics.arrays import Floats
from basics.files import replacing
from soccer.field import CYCLE

PICTURES = 12
_SIDE_COLOURS = {"l": "#0072b2", "r": "#e69f00"}
_GREY = "#444444"
# Each view's title, and the direction in the robot's frame that points to the right of the page.
_VIEWS = {"From the right (blue is the left side)": (1.0, 0.0, 0.0), "From behind": (0.0, -1.0, 0.0)}


class Skeleton(NamedTuple):
    parents: Sequence[int]  # for each body part, the part that it hangs from; the first has none
    names: Sequence[str]  # parts whose names begin with l or r are coloured
    head: int  # the part that is drawn as a disc
    height: float  # m that the pictures show


def draw_film_strip(poses: list[Floats], skeleton: Skeleton, path: Path) -> None:
    """Draw the strip to `path`. `poses` has, for each cycle, the position of every part in metres."""
    figure = Figure(figsize=(14, 4), layout="constrained")
    cycles = np.linspace(0, len(poses) - 1, PICTURES).round().astype(int)
    offsets = np.arange(PICTURES) * 0.7 * skeleton.height
    for axes, (title, rightwards) in zip(figure.subplots(2), _VIEWS.items(), strict=True):
        for offset, cycle in zip(offsets, cycles, strict=True):
            _draw_figure(axes, skeleton, across=offset + poses[cycle] @ rightwards, up=poses[cycle][:, 2])
        axes.axhline(0, color="#999999")
        axes.set(title=title, aspect="equal", ylim=(-0.02, skeleton.height))
        axes.set_xticks(offsets, [f"{cycle * CYCLE:.2f} s" for cycle in cycles])
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=90)


def _draw_figure(axes: Axes, skeleton: Skeleton, across: Floats, up: Floats) -> None:
    for part, parent in enumerate(skeleton.parents[1:], 1):
        colour = _SIDE_COLOURS.get(skeleton.names[part][0], _GREY)
        axes.plot(across[[parent, part]], up[[parent, part]], color=colour, linewidth=2)
    axes.plot(across[skeleton.head], up[skeleton.head], "o", color=_GREY, markersize=14)
