"""A rehearsal as a film strip, from the side and from behind."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from basics.arrays import Floats
from basics.files import replacing
from soccer.field import CYCLE
from soccer.nao import HEAD, robot_model

PICTURES = 12
SPACING = 0.5
_COLOURS = {"l": "#0072b2", "r": "#e69f00"}


def plot_rehearsal(poses: list[Floats], robot_type: int, path: Path) -> None:
    model, figure = robot_model(robot_type), Figure(figsize=(14, 4), layout="constrained")
    cycles = np.linspace(0, len(poses) - 1, PICTURES).round().astype(int)
    views = (("From the right (blue is the left side)", 0, 1.0), ("From behind", 1, -1.0))
    for axes, (title, axis, sign) in zip(figure.subplots(2), views, strict=True):
        for place, cycle in enumerate(cycles):
            across, up = place * SPACING + sign * poses[cycle][:, axis], poses[cycle][:, 2]
            for part, parent in enumerate(model.parents[1:], 1):
                colour = _COLOURS.get(model.names[part][0], "#444444")
                axes.plot(across[[parent, part]], up[[parent, part]], color=colour, linewidth=2)
            axes.plot(across[HEAD], up[HEAD], "o", color="#444444", markersize=14)
        axes.axhline(0, color="#999999")
        axes.set(title=title, aspect="equal", ylim=(-0.02, 0.7), yticks=[0, 0.3, 0.6])
        axes.set_xticks(np.arange(PICTURES) * SPACING, [f"{cycle * CYCLE:.2f} s" for cycle in cycles])
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=90)
