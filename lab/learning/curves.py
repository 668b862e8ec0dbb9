"""The learning curves."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from basics.files import replacing

FILE_NAME = "curves.png"
_COLUMNS = 3


def draw_curves(title: str, history: Sequence[Mapping[str, float]], folder: Path) -> None:
    """A panel for each figure of the rounds, over their "steps"."""
    names = [name for name in history[-1] if name != "steps"]
    columns = min(_COLUMNS, len(names))
    rows = math.ceil(len(names) / columns)
    figure = Figure(figsize=(4 * columns, 2.6 * rows + 0.6), layout="constrained")
    figure.suptitle(title, parse_math=False)
    figure.supxlabel("millions of steps")
    steps = [figures["steps"] / 1e6 for figures in history]
    for place, name in enumerate(names, 1):
        panel = figure.add_subplot(rows, columns, place)
        panel.plot(steps, [figures.get(name, math.nan) for figures in history], color="#0072b2", linewidth=0.8)
        panel.set_title(name, parse_math=False)
    with replacing(folder / FILE_NAME) as scratch:
        figure.savefig(scratch, dpi=90)
