"""A league's results as tables, in plain words, and as JSON."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.console import Console

from basics.errors import printable
from lab.common.terminal_table import print_table
from lab.league.league_file import Fixture, League
from lab.league.results import Played
from lab.league.significance import Difference, judge

ALPHA = 0.05
_MOST_NOTES = 10


class Record(NamedTuple):
    """One team's games, against one other or against all."""

    games: int
    won: int
    drawn: int
    lost: int
    goals_for: int
    goals_against: int

    @staticmethod
    def of(scores: Sequence[tuple[int, int]]) -> "Record":
        results = (sum(a > b for a, b in scores), sum(a == b for a, b in scores), sum(a < b for a, b in scores))
        return Record(len(scores), *results, sum(a for a, _ in scores), sum(b for _, b in scores))

    @property
    def points(self) -> int:
        return 3 * self.won + self.drawn

    def cells(self) -> list[str]:
        return [str(self.games), f"{self.won}-{self.drawn}-{self.lost}", f"{self.goals_for}:{self.goals_against}"]


class Comparison(NamedTuple):
    team: str
    against: str
    record: Record
    crashed: int
    difference: Difference

    def statement(self) -> str:
        mean, _, p_value, significant = self.difference
        if not self.record.games:
            return f"{self.team} and {self.against} have no finished game."
        if not significant:
            evidence = "every game was drawn" if self.record.drawn == self.record.games else f"p = {p_value:.2g}"
            return f"The difference between {self.team} and {self.against} is not significant ({evidence})."
        better, worse = (self.team, self.against) if mean > 0 else (self.against, self.team)
        return f"{better} is significantly better than {worse}, by {abs(mean):.2f} goals a game (p = {p_value:.2g})."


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
            difference = judge([own - other for own, other in scores], self.alpha)
            found.append(Comparison(team, against, Record.of(scores), len(games) - len(scores), difference))
        return found

    def as_json(self) -> dict[str, object]:
        return {
            "version": 1,
            "confidence": 1 - self.alpha,
            "table": [{"team": name, **record._asdict(), "points": record.points} for name, record in self.table()],
            "comparisons": [
                {"team": each.team, "against": each.against, **each.record._asdict(), "crashed": each.crashed}
                | {"goal_difference": each.difference._asdict(), "statement": each.statement()}
                for each in self.comparisons()
            ],
            "matches": [
                {"game": fixture.game, "left": fixture.sides[0], "right": fixture.sides[1]}
                | {"status": "finished" if outcome.score else "crashed", **outcome.model_dump(), "folder": str(folder)}
                for fixture, (outcome, folder) in self.matches.items()
            ],
        }

    def show(self, console: Console) -> None:
        teams = [[name, *record.cells(), str(record.points)] for name, record in self.table()]
        print_table(console, [["Team", "Games", "W-D-L", "Goals", "Points"], *teams])
        rows = [["Pair", "Games", "W-D-L", "Goals", "Crashed", "Difference", f"{100 * (1 - self.alpha):.3g}% interval"]]
        comparisons = self.comparisons()
        for team, against, record, crashed, (mean, interval, _, _) in comparisons:
            limits = "{:+.2f} to {:+.2f}".format(*interval) if interval else ""
            rows.append(
                [f"{team} - {against}", *record.cells(), str(crashed), f"{mean:+.2f}" * bool(record.games), limits]
            )
        print_table(console, rows)
        for line in (*(each.statement() for each in comparisons), *self._notes()):
            console.out(printable(line, 600), highlight=False)

    def _notes(self) -> list[str]:
        notes = [
            f"{'Note on' if outcome.score else 'Crashed:'} {folder}: {outcome.note}"
            for outcome, folder in self.matches.values()
            if outcome.note
        ]
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES:] = [f"... and {len(notes) - _MOST_NOTES} more; --json lists all."]
        if not all(each.outcome.score for each in self.matches.values()):
            notes.append("Crashed matches are not counted. --retry plays them again.")
        return notes


def _scores(team: str, matches: Iterable[tuple[Fixture, Played]]) -> list[tuple[int, int]]:
    """The finished games of `team`, with its own goals first."""
    return [
        score if fixture.sides[0] == team else score[::-1]
        for fixture, each in matches
        if team in fixture.sides and (score := each.outcome.score)
    ]
