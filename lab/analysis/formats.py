"""A report as JSON, as CSV and as tables."""

from collections.abc import Sequence

from rich.console import Console

from basics.errors import printable
from comms.monitor.snapshot import FoulKind
from lab.analysis.analyser import RESTARTS
from lab.analysis.report import OWN_GOAL, Event, Kind, Report, Totals, totals
from lab.common.stores import csv_text
from lab.common.terminal_table import print_table
from soccer.play_modes import Side

VERSION = 1
_FOULS = [kind.name.lower() for kind in FoulKind]


def as_json(report: Report) -> dict[str, object]:
    def team(side: Side) -> dict[str, object]:
        numbers = [shirt.number for shirt in report.shirts(side)]
        players = [{"number": number, **totals(report, side, number)._asdict()} for number in numbers]
        for player in players:
            del player["restarts"]
        return {"name": report.name(side), **totals(report, side)._asdict(), "players": players}

    def moment(event: Event) -> dict[str, object]:
        return {"time": round(event.time, 2), "side": event.side.value, "number": event.number}

    return {
        "version": VERSION,
        "log": report.log,
        "score": list(report.score),
        "game_seconds": round(report.end - report.start, 2),
        "goals": [moment(each) | {"own_goal": each.detail == OWN_GOAL} for each in _goals(report)],
        "teams": {side.value: team(side) for side in Side},
        "events": [moment(each) | {"kind": each.kind.value, "detail": each.detail} for each in report.events],
        "warnings": report.warnings,
    }


def as_csv(reports: Sequence[Report]) -> str:
    """A row for each team, with no number, and one for each player."""
    plain = Totals._fields[:-2]
    rows: list[list[object]] = [["log", "side", "team", "number", *plain]]
    rows[0] += [*(f"fouls_{name}" for name in _FOULS), *(f"restarts_{name}" for name in RESTARTS.values())]
    for report in reports:
        for side in Side:
            for number in (None, *(shirt.number for shirt in report.shirts(side))):
                sums = totals(report, side, number)
                fouls = [sums.fouls.get(name, 0) for name in _FOULS]
                restarts = [None if number else sums.restarts.get(name, 0) for name in RESTARTS.values()]
                rows.append([report.log, side.value, report.name(side), number, *sums[: len(plain)], *fouls, *restarts])
    return csv_text(rows)


def headline(report: Report) -> str:
    left, right = report.score
    return f"{report.name(Side.LEFT)} {left}:{right} {report.name(Side.RIGHT)}, {report.end - report.start:.0f} s"


def describe(event: Event, report: Report) -> str:
    who = f"{report.name(event.side)} {event.number or ''}".rstrip()
    return f"{event.time:.1f} s: {event.kind}, {who}" + f" ({event.detail.replace('_', ' ')})" * bool(event.detail)


def team_table(report: Report) -> list[list[str]]:
    """The first row is the header."""
    both = [totals(report, side) for side in Side]
    rows = [
        ["", *map(report.name, Side)],
        *map(list, zip(_cells(both[0]), *(_cells(t).values() for t in both), strict=True)),
    ]
    for title, counts in (("Fouls", [t.fouls for t in both]), ("Restarts", [t.restarts for t in both])):
        for name in sorted(counts[0] | counts[1]):
            rows.append([f"{title}: {name.replace('_', ' ')}", *(str(each.get(name, 0)) for each in counts)])
    return rows


def player_table(report: Report, side: Side) -> list[list[str]]:
    rows = [[report.name(side), *_cells(totals(report, side))]]
    return rows + [[str(number), *_cells(totals(report, side, number)).values()] for _, number in report.shirts(side)]


def print_tables(report: Report, console: Console) -> None:
    for line in (f"{report.log}: {headline(report)}", *(describe(goal, report) for goal in _goals(report))):
        console.out(printable(line, 500), highlight=False)
    for rows in (team_table(report), *(player_table(report, side) for side in Side if report.shirts(side))):
        print_table(console, rows)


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
