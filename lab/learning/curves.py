"""The learning curves. Each shows what the rounds measured, and nothing for a round that measured nothing."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from basics.files import replacing

FILE_NAME = "curves.png"

_COLUMNS = 4
_MOST_POINTS = 300  # With more rounds than this, each point is the mean of several.


def draw_curves(title: str, history: Sequence[Mapping[str, float]], folder: Path) -> None:
    """Draw a panel for each figure of the rounds, over their "steps". The terms of the reward come last."""
    names = [name for name in dict.fromkeys(name for figures in history for name in figures) if name != "steps"]
    names.sort(key=lambda name: name.startswith("reward: "))
    columns = min(_COLUMNS, len(names))
    rows = math.ceil(len(names) / columns)
    height = 2.2 * rows + 1.0
    figure = Figure(figsize=(3.6 * columns, height))
    figure.subplots_adjust(0.05, 0.7 / height, 0.98, 1 - 0.7 / height, wspace=0.3, hspace=0.45)
    figure.suptitle(title, y=1 - 0.15 / height, parse_math=False)
    figure.supxlabel("millions of steps", y=0.1 / height)
    for place, name in enumerate(names, 1):
        measured = np.array([(figures["steps"] / 1e6, figures[name]) for figures in history if name in figures])
        points = np.array([part.mean(axis=0) for part in np.array_split(measured, min(len(measured), _MOST_POINTS))])
        panel = figure.add_subplot(rows, columns, place)
        panel.plot(*points.T, color="#0072b2", linewidth=0.8, marker="." if len(points) < 30 else "")
        panel.set_title(name, fontsize=10, parse_math=False)
        panel.locator_params(nbins=4)
    with replacing(folder / FILE_NAME) as scratch:
        figure.savefig(scratch, dpi=80)
