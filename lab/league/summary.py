"""A league's standings as JSON, and as tables and sentences for people."""

from rich.console import Console

from basics.errors import printable
from lab.common.terminal_table import print_table
from lab.league.comparison import GOALS, Comparison
from lab.league.significance import Difference
from lab.league.standings import Standings
from lab.matches.faults import as_a_warning, distinct_faults

VERSION = 1
_MOST_NOTES = 10


def as_json(standings: Standings) -> dict[str, object]:
    table = [{"team": name, **record._asdict(), "points": record.points} for name, record in standings.table()]
    matches = [
        {
            "game": fixture.game,
            "left": fixture.sides[0],
            "right": fixture.sides[1],
            "status": "finished" if outcome.score else "crashed",
            **outcome.model_dump(exclude={"fingerprint", "cpu_seconds"}),
            "folder": str(folder),
        }
        for fixture, (outcome, folder) in standings.matches.items()
    ]
    comparisons = [each.as_json() for each in standings.comparisons()]
    confidence = 1 - standings.alpha
    return {
        "version": VERSION,
        "confidence": confidence,
        "table": table,
        "comparisons": comparisons,
        "matches": matches,
    }


def show(standings: Standings, console: Console) -> None:
    teams = [[name, *record.cells(), str(record.points)] for name, record in standings.table()]
    print_table(console, [["Team", "Games", "W-D-L", "Goals", "Points"], *teams])
    comparisons = standings.comparisons()
    interval_title = f"{100 * (1 - standings.alpha):.3g}% interval"
    header = ["Pair", "Games", "W-D-L", "Goals", "Crashed", "Difference", interval_title]
    print_table(console, [header, *map(_row_of_pair, comparisons)])
    for each in comparisons:
        if any(difference.interval for name, difference in each.differences.items() if name != GOALS):
            header = [f"{each.team} - {each.against}", "Difference a game", interval_title]
            print_table(console, [header, *_rows_of_measures(each)])
    for line in (*(each.statement() for each in comparisons), *_notes(standings)):
        console.out(printable(line, 600), highlight=False)


def _row_of_pair(comparison: Comparison) -> list[str]:
    goals = _cells(comparison.differences[GOALS]) if comparison.record.games else []
    return [f"{comparison.team} - {comparison.against}", *comparison.record.cells(), str(comparison.crashed), *goals]


def _rows_of_measures(comparison: Comparison) -> list[list[str]]:
    return [
        [f"{name} (verdict)", *_cells(comparison.difference)]
        if name == comparison.deciding_measure
        else [name, *_cells(each)]
        for name, each in comparison.differences.items()
    ]


def _cells(difference: Difference) -> list[str]:
    interval = "{:+z.2f} to {:+z.2f}".format(*difference.interval) if difference.interval else ""
    return [f"{difference.mean:+z.2f}", interval]


def _notes(standings: Standings) -> list[str]:
    matches = standings.matches.values()
    faults = distinct_faults(fault for each in matches for fault in each.outcome.faults)
    notes = [f"Warning: {as_a_warning(fault)}" for fault in faults]
    notes += [
        f"{'Note on' if outcome.score else 'Crashed:'} {folder}: {outcome.note}"
        for outcome, folder in matches
        if outcome.note
    ]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"... and {len(notes) - _MOST_NOTES} more; --json lists all."]
    if not all(each.outcome.score for each in matches):
        notes.append("Crashed matches are not counted. --retry plays them again.")
    if left_out := len(standings.played) - len(matches):
        notes.append(f"{left_out} more games are stored, which the league file's teams and games now leave out.")
    return notes
