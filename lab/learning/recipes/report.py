"""A recipe's result as text for the terminal, and as JSON."""

from typing import Any

from rich.console import Console

from basics.errors import printable
from lab.common.terminal_table import print_table
from lab.learning.recipes.running import RecipeResult, Verdict


def result_as_json(result: RecipeResult) -> dict[str, Any]:
    return {
        "networks": [str(path) for path in result.networks],
        "config": result.config and str(result.config),
        "figures": [
            verdict.promise.model_dump(exclude_none=True)
            | {"measured": verdict.measured and verdict.measured._asdict(), "met": verdict.met}
            for verdict in result.verdicts
        ],
    }


def print_result(result: RecipeResult) -> None:
    for path in result.networks:
        print(f"Wrote {printable(str(path))}.")
    if result.config:
        print(f"To play with them: eleven play --config {printable(str(result.config))}")
    if result.verdicts:
        print_table(Console(), [["figure", "stated", "measured", "95% interval", ""], *map(_row, result.verdicts)])


def _row(verdict: Verdict) -> list[str]:
    promise = verdict.promise
    length = f" of {promise.length:g} m" if promise.length else ""
    robot_type = f", type {promise.type}" if "type" in promise.model_fields_set else ""
    bounds = {"at least": promise.at_least, "at most": promise.at_most}
    interval = verdict.measured and verdict.measured.interval
    return [
        f"{promise.measure}{length}{robot_type}: {promise.figure}",
        " and ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None),
        f"{verdict.measured.value:.2f}" if verdict.measured else "none",
        f"{interval[0]:.2f} to {interval[1]:.2f}" if interval else "",
        "met" if verdict.met else "missed",
    ]
