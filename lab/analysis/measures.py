"""What teams are compared by: one number for each team in each match."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from lab.analysis.report import Report, totals
from soccer.play_modes import Side

Values: TypeAlias = dict[str, tuple[float, float]]  # by measure: the left team's and the right team's


class Measure(NamedTuple):
    of: Callable[[Report, Side], float]
    words: str  # that follow an amount
    step: float  # the least by which one match usually differs from another
    sign: int = 1  # -1 where less is better


MEASURES = {
    "goals": Measure(lambda report, side: report.score[side is Side.RIGHT], "goals a game", 1),
    "threat": Measure(lambda report, side: report.threat[side], "expected goals a game", 0.05),
    "territory": Measure(Report.territory, "in its share of territory", 0.05),
    "shots": Measure(lambda report, side: totals(report, side).shots, "shots a game", 1),
    "passes": Measure(lambda report, side: totals(report, side).passes, "passes a game", 1),
    "falls": Measure(lambda report, side: totals(report, side).falls, "falls a game", 1, -1),
    "fouls": Measure(lambda report, side: sum(totals(report, side).fouls.values()), "fouls a game", 1, -1),
}


def measure_all(report: Report) -> Values:
    return {
        name: (round(each.of(report, Side.LEFT), 4), round(each.of(report, Side.RIGHT), 4))
        for name, each in MEASURES.items()
    }


def check_measure(name: str) -> str:
    if name.lower() not in MEASURES:
        raise ValueError(f"expected one of {', '.join(MEASURES)}")
    return name.lower()
