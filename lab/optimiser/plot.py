"""The convergence plot."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from basics.files import replacing
from lab.optimiser.checkpoint import Generation


def plot_convergence(history: Sequence[Generation], title: str, folder: Path) -> None:
    figure = Figure(figsize=(8, 5.5))
    costs, spreads = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    generations = range(1, len(history) + 1)
    costs.plot(generations, [each.median for each in history], color="#0072b2", label="median")
    costs.plot(generations, [each.best for each in history], color="#e69f00", label="best")
    costs.set_title(title, parse_math=False)
    costs.set_ylabel("cost (lower is better)")
    costs.legend()
    spreads.plot(generations, [each.spread for each in history], color="#555555")
    spreads.set(xlabel="generation", ylabel="spread", ylim=(0, None))
    with replacing(folder / "convergence.png") as scratch:
        figure.savefig(scratch, dpi=100)
