"""A measurement as text for the terminal, and as JSON."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rich.console import Console

from lab.common.terminal_table import print_table
from lab.skills.measure import SUCCESS, Attempt, Figure, Measure
from lab.skills.summary import Estimate, differences, figures_of, is_significant, summarise


class Side(NamedTuple):
    """The attempts of one configuration."""

    name: str
    attempts: list[Attempt]


def as_json(measure: Measure, sides: Sequence[Side]) -> dict[str, Any]:
    """Return the report for `--json`.

    The first side's keys stand at the top. A second side stands under `compared`, with the `differences`.
    """
    first, *others = sides
    result = _side_as_json(measure, first)
    for other in others:
        found = differences(measure, first.attempts, other.attempts)
        result["compared"] = _side_as_json(measure, other)
        result["differences"] = {
            name: each._asdict() | {"significant": is_significant(each)} for name, each in found.items()
        }
    return result


def print_report(measure: Measure, sides: Sequence[Side], console: Console) -> None:
    for side in sides:
        console.print(f"The attempts of {side.name}:", markup=False, highlight=False)
        print_table(console, _attempt_rows(measure, side.attempts))
    print_table(console, _summary_rows(measure, sides))
    console.print("A figure is a median or a share. Its 95% interval stands in brackets.", highlight=False)
    for side in sides:
        failures = summarise(measure, side.attempts).failures
        causes = ", ".join(f"{cause} ({count})" for cause, count in failures.items()) or "none failed"
        console.print(f"Why attempts of {side.name} failed: {causes}.", markup=False, highlight=False)


def _side_as_json(measure: Measure, side: Side) -> dict[str, Any]:
    summary = summarise(measure, side.attempts)
    return {
        "config": side.name,
        "figures": {name: estimate._asdict() for name, estimate in summary.figures.items()},
        "failures": summary.failures,
        "attempts": [
            {"number": number, "outcome": attempt.outcome, **attempt.values}
            for number, attempt in enumerate(side.attempts, 1)
        ],
    }


def _attempt_rows(measure: Measure, attempts: Sequence[Attempt]) -> list[list[str]]:
    names = [
        each.name for each in measure.figures if not each.is_share and any(each.name in a.values for a in attempts)
    ]
    rows = [["attempt", *names, "outcome"]]
    for number, attempt in enumerate(attempts, 1):
        values = [f"{attempt.values[name]:.2f}" if name in attempt.values else "" for name in names]
        rows.append([str(number), *values, "" if attempt.outcome == SUCCESS else attempt.outcome])
    return rows


def _summary_rows(measure: Measure, sides: Sequence[Side]) -> list[list[str]]:
    columns = [summarise(measure, side.attempts).figures for side in sides]
    header = ["", *(side.name for side in sides)]
    found = {}
    if len(sides) == 2:
        found = differences(measure, sides[0].attempts, sides[1].attempts)
        columns.append(found)
        header += ["difference", ""]
    rows = [header]
    for figure in figures_of(measure):
        if any(figure.name in column for column in columns):
            row = [figure.meaning, *(_shown(column.get(figure.name), figure) for column in columns)]
            if len(sides) == 2:
                row.append("real" if figure.name in found and is_significant(found[figure.name]) else "may be chance")
            rows.append(row)
    return rows


def _shown(estimate: Estimate | None, figure: Figure) -> str:
    if estimate is None:
        return ""
    form = ".0%" if figure.is_share else ".2f"
    interval = f" ({estimate.interval[0]:{form}} to {estimate.interval[1]:{form}})" if estimate.interval else ""
    return f"{estimate.value:{form}}{interval}"
