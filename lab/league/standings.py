"""A league's results as tables, in plain words, and as JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rich.console import Console

from basics.errors import printable
from lab.analysis.measures import MEASURES
from lab.common.proportions import ALPHA
from lab.common.terminal_table import print_table
from lab.league.comparison import GOALS, Comparison, Record
from lab.league.league_file import Fixture, League
from lab.league.results import Played
from lab.league.sequential import Sequential, judge_sequentially
from lab.league.significance import Difference, judge
from lab.matches.faults import distinct_faults

_MOST_NOTES = 10


@dataclass(frozen=True)
class Standings:
    league: League
    played: Mapping[Fixture, Played]

    @property
    def matches(self) -> dict[Fixture, Played]:
        """Those of the league as its file is now."""
        return {fixture: self.played[fixture] for fixture in self.league.fixtures if fixture in self.played}

    @property
    def alpha(self) -> float:
        """Bonferroni's: with several pairs, the chance of any false claim stays under ALPHA."""
        return ALPHA / len(self.league.pairs)

    def table(self) -> list[tuple[str, Record]]:
        matches = self.matches.items()
        rows = [(name, Record.of(_scores(name, matches))) for name in self.league.teams]
        return sorted(rows, key=lambda row: (-row[1].points, row[1].goals_against - row[1].goals_for))

    def comparisons(self) -> list[Comparison]:
        found, matches = [], self.matches
        for team, against in self.league.pairs:
            games = [(fixture, each) for fixture, each in matches.items() if fixture[:2] == (team, against)]
            scores = _scores(team, games)
            differences = {
                name: judge(
                    [each for game in games if (each := _difference(name, *game)) is not None], self.alpha, measure.step
                )
                for name, measure in MEASURES.items()
            }
            sequential = self.sequential(team, against) if self.league.stop_early else None
            crashed = len(games) - len(scores)
            found.append(
                Comparison(team, against, Record.of(scores), crashed, differences, self.league.verdict, sequential)
            )
        return found

    def sequential(self, team: str, against: str) -> Sequential:
        """Over the rounds up to the first unplayed one, so that it is the same on any number of workers."""
        league, rounds = self.league, []
        for game in range(1, league.games, 2):
            fixtures = [Fixture(team, against, each) for each in (game, game + 1)]
            if not all(each in self.played for each in fixtures):
                break
            first, second = (_difference(league.verdict, each, self.played[each]) for each in fixtures)
            if first is not None and second is not None:
                rounds.append((first + second) / 2)
        return judge_sequentially(rounds, self.alpha, MEASURES[league.verdict].step, league.negligible)

    def as_json(self) -> dict[str, object]:
        return {
            "version": 1,
            "confidence": 1 - self.alpha,
            "table": [{"team": name, **record._asdict(), "points": record.points} for name, record in self.table()],
            "comparisons": [each.as_json() for each in self.comparisons()],
            "matches": [
                {"game": fixture.game, "left": fixture.sides[0], "right": fixture.sides[1]}
                | {"status": "finished" if outcome.score else "crashed", **outcome.model_dump(), "folder": str(folder)}
                for fixture, (outcome, folder) in self.matches.items()
            ],
        }

    def show(self, console: Console) -> None:
        teams = [[name, *record.cells(), str(record.points)] for name, record in self.table()]
        print_table(console, [["Team", "Games", "W-D-L", "Goals", "Points"], *teams])
        comparisons, interval_title = self.comparisons(), f"{100 * (1 - self.alpha):.3g}% interval"
        rows = [["Pair", "Games", "W-D-L", "Goals", "Crashed", "Difference", interval_title]]
        for each in comparisons:
            cells = _cells(each.differences[GOALS]) if each.record.games else []
            rows.append([f"{each.team} - {each.against}", *each.record.cells(), str(each.crashed), *cells])
        print_table(console, rows)
        for each in comparisons:
            if any(other.interval for name, other in each.differences.items() if name != GOALS):
                shown = each.differences | {each.verdict: each.difference}
                rows = [[name + " (verdict)" * (name == each.verdict), *_cells(shown[name])] for name in shown]
                print_table(console, [[f"{each.team} - {each.against}", "Difference a game", interval_title], *rows])
        for line in (*(each.statement() for each in comparisons), *self._notes()):
            console.out(printable(line, 600), highlight=False)

    def _notes(self) -> list[str]:
        notes = [
            f"{'Note on' if outcome.score else 'Crashed:'} {folder}: {outcome.note}"
            for outcome, folder in self.matches.values()
            if outcome.note
        ]
        faults = distinct_faults(fault for each in self.matches.values() for fault in each.outcome.faults)
        notes = [*(f"Warning: {fault}" for fault in faults), *notes]
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES:] = [f"... and {len(notes) - _MOST_NOTES} more; --json lists all."]
        if not all(each.outcome.score for each in self.matches.values()):
            notes.append("Crashed matches are not counted. --retry plays them again.")
        return notes


def _cells(difference: Difference) -> list[str]:
    return [f"{difference.mean:+.2f}", "{:+.2f} to {:+.2f}".format(*difference.interval) if difference.interval else ""]


def _difference(measure: str, fixture: Fixture, played: Played) -> float | None:
    """The pair's first team less its second. None for a crashed match, and for one that was not measured."""
    values = played.outcome.score if measure == GOALS else played.outcome.measures.get(measure)
    if values is None:
        return None
    left, right = values
    return left - right if fixture.sides[0] == fixture.first else right - left


def _scores(team: str, matches: Iterable[tuple[Fixture, Played]]) -> list[tuple[int, int]]:
    """The finished games of `team`, with its own goals first."""
    return [
        score if fixture.sides[0] == team else score[::-1]
        for fixture, each in matches
        if team in fixture.sides and (score := each.outcome.score)
    ]
