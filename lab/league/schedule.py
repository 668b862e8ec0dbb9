"""The games of a league, given those that have been played.

A pair's games are stored under its two names in one order, which decides who is on the left. When the league file
later names the pair the other way round, the stored order stays, so that the finished games still count.
"""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations
from typing import TypeAlias

from lab.league.league_file import Fixture, League
from lab.league.results import Played

Pair: TypeAlias = tuple[str, str]


class Schedule:
    def __init__(self, league: League, played: Mapping[Fixture, Played]) -> None:
        self._league = league
        self._stored = Counter(fixture.pair for fixture in played)
        self._finished = Counter(fixture.pair for fixture, each in played.items() if each.outcome.score)

    def games_of(self, pair: Pair) -> list[Fixture]:
        """Return the games of two teams, whichever is named first."""
        first, second = max(pair, (pair[1], pair[0]), key=lambda order: (self._finished[order], self._stored[order]))
        return [Fixture(first, second, game) for game in range(1, self._league.games + 1)]

    def to_play(self) -> list[Fixture]:
        """Return the games round by round, so that a league that is stopped has about as many of each pair."""
        return self._round_by_round(self._league.pairs)

    def to_count(self) -> list[Fixture]:
        """Return the games to play, and those that two teams may have played before the league had a baseline."""
        planned = self._league.pairs
        others = [pair for pair in combinations(self._league.teams, 2) if not {pair, pair[::-1]} & set(planned)]
        return self._round_by_round([*planned, *others])

    def _round_by_round(self, pairs: list[Pair]) -> list[Fixture]:
        return [fixture for games in zip(*map(self.games_of, pairs), strict=True) for fixture in games]
