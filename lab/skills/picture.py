"""A picture of where the kicks came to rest."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from basics.files import replacing
from lab.skills.measure import FALL, SUCCESS
from lab.skills.report import Side

_STYLES = {
    SUCCESS: ("#0072b2", "o"),
    FALL: ("#cc79a7", "s"),
    "a mishit": ("#e69f00", "v"),
    "the wrong foot": ("#009e73", "D"),
    "an early touch": ("#d55e00", "X"),
}
_OTHER_STYLE = ("#555555", "P")
_MOST_NUMBERED = 40  # With more failures than this, their numbers would hide the picture.
_LEAST_WIDTH = 6.0  # m across the kick that a panel shows


def draw_resting_places(title: str, sides: Sequence[Side], wanted: float | None, path: Path) -> None:
    """Draw a panel for each side. The ball lay at the origin, and was to go right. Failures are numbered."""
    figure = Figure(figsize=(9, 1 + 4 * len(sides)), layout="constrained")
    figure.suptitle(title, parse_math=False)
    panels = figure.subplots(len(sides), sharex=True, sharey=True, squeeze=False)[:, 0]
    for panel, side in zip(panels, sides, strict=True):
        numbered = list(enumerate(side.attempts, 1))
        for outcome in dict.fromkeys(attempt.outcome for attempt in side.attempts):
            places = [(each.values["along"], each.values["aside"]) for each in side.attempts if each.outcome == outcome]
            colour, marker = _STYLES.get(outcome, _OTHER_STYLE)
            label = f"{outcome} ({len(places)})"
            panel.scatter(*zip(*places, strict=True), c=colour, marker=marker, alpha=0.75, label=label)
        failures = [(number, attempt) for number, attempt in numbered if attempt.outcome != SUCCESS]
        for number, attempt in failures[:_MOST_NUMBERED]:
            place = attempt.values["along"], attempt.values["aside"]
            panel.annotate(str(number), place, xytext=(4, 4), textcoords="offset points", fontsize=7)
        panel.update_datalim([(0.0, -_LEAST_WIDTH / 2), (0.0, _LEAST_WIDTH / 2)])
        panel.axhline(0, color="#999999", linewidth=0.6, zorder=0)
        panel.plot(0, 0, "o", color="black", fillstyle="none", label="where the ball lay")
        if wanted:
            panel.plot(wanted, 0, "+", color="black", markersize=16, label="the target")
        panel.set_title(side.name, parse_math=False)
        panel.set(xlabel="metres towards the target", ylabel="metres to the left", aspect="equal")
        panel.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1.01, 1))
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=100)
