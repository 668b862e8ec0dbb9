"""A report as JSON, as CSV and as tables."""

from collections.abc import Sequence

from rich.console import Console

from basics.errors import printable
from comms.monitor import events
from comms.monitor.events import OWN_GOAL, RESTARTS, Event, Kind
from comms.monitor.snapshot import FoulKind
from lab.analysis.report import Report, Totals, totals
from lab.common.stores import csv_text
from lab.common.terminal_table import print_table
from soccer.play_modes import Side

VERSION = 1
_FOULS = [kind.name.lower() for kind in FoulKind if kind <= FoulKind.SELF_COLLISION]  # columns that every CSV has


def as_json(report: Report) -> dict[str, object]:
    def moment(event: Event) -> dict[str, object]:
        return {"time": round(event.time, 2), "side": event.side.value, "number": event.number}

    return {
        "version": VERSION,
        "log": report.log,
        "score": list(report.score),
        "game_seconds": round(report.end - report.start, 2),
        "goals": [
            moment(each) | {"own_goal": each.detail == OWN_GOAL, "own_goal_by": each.own_goal_by}
            for each in _goals(report)
        ],
        "teams": {side.value: _team_as_json(report, side) for side in Side},
        "halves": [_half_as_json(half) for half in report.halves],
        "events": [moment(each) | {"kind": each.kind.value, "detail": each.detail} for each in report.events],
        "warnings": report.warnings,
    }


def _half_as_json(half: Report) -> dict[str, object]:
    return {
        "half": half.number,
        "score": list(half.score),
        "game_seconds": round(half.end - half.start, 2),
        "teams": {side.value: _team_as_json(half, side) for side in Side},
    }


def _team_as_json(report: Report, side: Side) -> dict[str, object]:
    players = [{"number": number, **totals(report, side, number)._asdict()} for _, number in report.shirts(side)]
    for player in players:
        del player["restarts"]
    return {"name": report.name(side), **totals(report, side)._asdict(), **_pressure(report, side), "players": players}


def as_csv(reports: Sequence[Report]) -> str:
    """Return CSV with a row for each team, which has no number, and one for each player.

    Rarer kinds of foul get columns at the end.
    """
    plain = Totals._fields[:-2]
    rarer = sorted({each.detail for report in reports for each in report.events if each.kind is Kind.FOUL} - {*_FOULS})
    rows: list[list[object]] = [["log", "side", "team", "number", *plain, *(f"fouls_{name}" for name in _FOULS)]]
    rows[0] += [*(f"restarts_{name}" for name in RESTARTS.values()), "threat", "territory"]
    rows[0] += [f"fouls_{name}" for name in rarer]
    for report in reports:
        for side in Side:
            for number in (None, *(shirt.number for shirt in report.shirts(side))):
                sums = totals(report, side, number)
                of_team = [
                    *(sums.restarts.get(name, 0) for name in RESTARTS.values()),
                    *_pressure(report, side).values(),
                ]
                row = [report.log, side.value, report.name(side), number, *sums[: len(plain)]]
                row += [sums.fouls.get(name, 0) for name in _FOULS]
                row += [None if number else value for value in of_team]
                rows.append([*row, *(sums.fouls.get(name, 0) for name in rarer)])
    return csv_text(rows)


def headline(report: Report) -> str:
    left, right = report.score
    return f"{report.name(Side.LEFT)} {left}:{right} {report.name(Side.RIGHT)}, {report.end - report.start:.0f} s"


def describe(event: Event, report: Report) -> str:
    return f"{event.time:.1f} s: {events.describe(event, report.names)}"


def team_table(report: Report, title: str = "") -> list[list[str]]:
    """Return the teams' figures side by side. The first row is the header, which begins with `title`."""
    both = [totals(report, side) for side in Side]
    left, right = map(_cells, both)
    rows = [[title, *map(report.name, Side)]]
    rows += [[label, left[label], right[label]] for label in left]
    rows.append(["Threat", *(f"{report.threat[side]:.2f}" for side in Side)])
    rows.append(["Territory", *(f"{report.territory(side):.0%}" for side in Side)])
    for heading, counts in (("Fouls", [t.fouls for t in both]), ("Restarts", [t.restarts for t in both])):
        for name in sorted(counts[0] | counts[1]):
            rows.append([f"{heading}: {name.replace('_', ' ')}", *(str(each.get(name, 0)) for each in counts)])
    return rows


def half_tables(report: Report) -> list[list[list[str]]]:
    """Return a team table for each half, or none if there is only one half."""
    return [team_table(half, f"Half {half.number}") for half in report.halves] if len(report.halves) > 1 else []


def player_table(report: Report, side: Side) -> list[list[str]]:
    rows = [[report.name(side), *_cells(totals(report, side))]]
    return rows + [[str(number), *_cells(totals(report, side, number)).values()] for _, number in report.shirts(side)]


def print_tables(report: Report, console: Console) -> None:
    for line in (f"{report.log}: {headline(report)}", *(describe(goal, report) for goal in _goals(report))):
        console.out(printable(line, 500), highlight=False)
    players = [player_table(report, side) for side in Side if report.shirts(side)]
    for rows in (team_table(report), *half_tables(report), *players):
        print_table(console, rows)


def _pressure(report: Report, side: Side) -> dict[str, float]:
    return {"threat": round(report.threat[side], 3), "territory": round(report.territory(side), 3)}


def _goals(report: Report) -> list[Event]:
    return [event for event in report.events if event.kind is Kind.GOAL]


def _cells(sums: Totals) -> dict[str, str]:
    return {
        "Goals": str(sums.goals),
        "Possession": f"{sums.possession_share:.0%}",
        "Kicks": str(sums.kicks),
        "Passes": str(sums.passes),
        "Shots": str(sums.shots),
        "On target": str(sums.shots_on_target),
        "Falls": str(sums.falls),
        "Fouls": str(sum(sums.fouls.values())),
        "Run, m": f"{sums.distance_m:.0f}",
    }
