"""What a league's results show: the table, and how each pair of teams compares."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from lab.analysis.measures import MEASURES
from lab.common.copies import without_copies
from lab.common.proportions import ALPHA
from lab.league.comparison import GOALS, Comparison, Record
from lab.league.league_file import Fixture, League
from lab.league.results import Played
from lab.league.schedule import Schedule
from lab.league.sequential import Sequential, judge_sequentially
from lab.league.significance import Difference, judge


@dataclass(frozen=True)
class Standings:
    league: League
    played: Mapping[Fixture, Played]

    @cached_property
    def matches(self) -> dict[Fixture, Played]:
        """The played matches that belong to the league as its file is now."""
        return {fixture: self.played[fixture] for fixture in self._schedule.to_count() if fixture in self.played}

    @property
    def alpha(self) -> float:
        """The level of each test. By Bonferroni's rule, the chance of any false claim then stays under ALPHA."""
        return ALPHA / len(self.league.pairs)

    def table(self) -> list[tuple[str, Record]]:
        """Return each team's record, best first: by points, and then by goal difference."""
        rows = [(name, Record.of(self._scores(name, self.matches))) for name in self.league.teams]
        return sorted(rows, key=lambda row: (-row[1].points, row[1].goals_against - row[1].goals_for))

    def comparisons(self) -> list[Comparison]:
        return [self._comparison(team, against) for team, against in self.league.pairs]

    def sequential(self, team: str, against: str) -> Sequential:
        """Test the rounds before the first unplayed one, so that the answer is the same on any number of workers."""
        league = self.league
        games = self._schedule.games_of((team, against))
        originals = set(self._without_copies(games))
        rounds = []
        for both_games in zip(games[::2], games[1::2], strict=False):
            if not all(fixture in self.played for fixture in both_games):
                break
            leads = self._leads(team, league.verdict, (fixture for fixture in both_games if fixture in originals))
            if len(leads) == 2:
                rounds.append(sum(leads) / 2)
        return judge_sequentially(rounds, self.alpha, MEASURES[league.verdict].step, league.negligible)

    @cached_property
    def _schedule(self) -> Schedule:
        return Schedule(self.league, self.played)

    def _comparison(self, team: str, against: str) -> Comparison:
        games = [fixture for fixture in self._schedule.games_of((team, against)) if fixture in self.played]
        originals = self._without_copies(games)
        scores = self._scores(team, games)
        differences: dict[str, Difference] = {
            name: judge(self._leads(team, name, originals), self.alpha, measure.step)
            for name, measure in MEASURES.items()
        }
        return Comparison(
            team=team,
            against=against,
            record=Record.of(scores),
            crashed=len(games) - len(scores),
            differences=differences,
            deciding_measure=self.league.verdict,
            sequential=self.sequential(team, against) if self.league.stop_early else None,
            copies=len(games) - len(originals),
            failed_calls={name: self._failed_calls(name, games) for name in (team, against)},
        )

    def _failed_calls(self, team: str, games: Iterable[Fixture]) -> int:
        return sum(self.played[fixture].outcome.failed_calls[fixture.sides.index(team)] for fixture in games)

    def _without_copies(self, games: Iterable[Fixture]) -> list[Fixture]:
        """Return the played games, less each that repeats an earlier one with the same team on the left."""

        def fingerprint_of(fixture: Fixture) -> str | None:
            fingerprint = self.played[fixture].outcome.fingerprint
            return fingerprint and f"{fixture.sides[0]} {fingerprint}"

        return without_copies((fixture for fixture in games if fixture in self.played), fingerprint_of)

    def _leads(self, team: str, measure: str, games: Iterable[Fixture]) -> list[float]:
        """Return the team's value less its opponent's, in each of `games` that finished and was measured."""
        leads = []
        for fixture in games:
            outcome = self.played[fixture].outcome
            if values := outcome.score if measure == GOALS else outcome.measures.get(measure):
                left, right = values
                leads.append(left - right if fixture.sides[0] == team else right - left)
        return leads

    def _scores(self, team: str, games: Iterable[Fixture]) -> list[tuple[int, int]]:
        """Return the scores of the team's finished games, with its own goals first."""
        return [
            score if fixture.sides[0] == team else score[::-1]
            for fixture in games
            if team in fixture.sides and (score := self.played[fixture].outcome.score)
        ]
