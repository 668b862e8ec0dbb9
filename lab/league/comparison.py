"""How two teams did against each other, in numbers and in a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from lab.analysis.measures import MEASURES
from lab.league.sequential import Sequential
from lab.league.significance import Difference
from lab.matches.faults import failed_calls_in_words

GOALS = "goals"
_GAMES_PER_ROUND = 2  # one on each side of the field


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
        """Count up the scores, each of which has the team's own goals first."""
        return Record(
            games=len(scores),
            won=sum(own > other for own, other in scores),
            drawn=sum(own == other for own, other in scores),
            lost=sum(own < other for own, other in scores),
            goals_for=sum(own for own, _ in scores),
            goals_against=sum(other for _, other in scores),
        )

    @property
    def points(self) -> int:
        return 3 * self.won + self.drawn

    def cells(self) -> list[str]:
        """Return the games, the results and the goals, as the cells of a table."""
        return [str(self.games), f"{self.won}-{self.drawn}-{self.lost}", f"{self.goals_for}:{self.goals_against}"]


class Comparison(NamedTuple):
    """What the games of `team` against one opponent show."""

    team: str
    against: str
    record: Record
    crashed: int  # games that have no score, and are not in `record`
    differences: dict[str, Difference]  # by measure, `team` less `against`, as for a fixed number of games
    deciding_measure: str  # its name among `MEASURES`
    sequential: Sequential | None  # the sequential test; None unless the league stops early
    copies: int  # games that repeat an earlier one exactly; `record` has them, and the differences do not
    failed_calls: dict[str, int]  # of each team's tactic

    @property
    def difference(self) -> Difference:
        """The difference that decides."""
        return self.sequential.difference if self.sequential else self.differences[self.deciding_measure]

    def statement(self) -> str:
        """Return the verdict in words, with all that casts doubt on it."""
        sentences = [self._finding()]
        if self.copies:
            sentences.append(f"{self.copies} of the games are exact copies of others, and add no evidence.")
        for team, count in self.failed_calls.items():
            if count:
                sentences.append(failed_calls_in_words(count, f"the tactic of {team}"))
        return " ".join(sentences)

    def _finding(self) -> str:
        mean, interval, p_value, significant = self.difference
        measure = MEASURES[self.deciding_measure]
        pair = f"{self.team} and {self.against}"
        if not self.record.games:
            return f"{pair} have no finished game."
        evidence = f"p = {p_value:.2g}"
        if self.sequential:
            evidence += f", sequential test after {_GAMES_PER_ROUND * self.sequential.rounds} games"
        if significant:
            better, worse = (self.team, self.against) if mean * measure.sign > 0 else (self.against, self.team)
            return f"{better} is significantly better than {worse}, by {abs(mean):.2f} {measure.words} ({evidence})."
        if self.sequential and self.sequential.negligible and interval:
            low, high = interval
            return f"The difference between {pair} is negligible: {low:+.2f} to {high:+.2f} {measure.words}."
        if self.deciding_measure != GOALS:
            return f"The difference in {self.deciding_measure} between {pair} is not significant ({evidence})."
        evidence = "every game was drawn" if self.record.drawn == self.record.games else evidence
        return f"The difference between {pair} is not significant ({evidence})."

    def as_json(self) -> dict[str, object]:
        games: dict[str, object] = {}
        if self.sequential:
            games = {"games_needed": _GAMES_PER_ROUND * self.sequential.rounds, "decided": self.sequential.decided}
        return {
            "team": self.team,
            "against": self.against,
            **self.record._asdict(),
            "crashed": self.crashed,
            "copies": self.copies,
            "failed_calls": self.failed_calls,
            "goal_difference": self.differences[GOALS]._asdict(),
            "measures": {name: each._asdict() for name, each in self.differences.items()},
            "verdict": {
                "measure": self.deciding_measure,
                "sequential": bool(self.sequential),
                **self.difference._asdict(),
                **games,
            },
            "statement": self.statement(),
        }
