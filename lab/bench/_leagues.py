"""A league that is played for its figures alone."""

import tempfile
from pathlib import Path

from lab.league.league_file import League
from lab.league.results import open_results
from lab.league.runner import run_league
from lab.league.standings import Standings


def play_league(league: League, base: Path) -> Standings:
    with tempfile.TemporaryDirectory(prefix="eleven-league-") as scratch, open_results(Path(scratch)) as results:
        run_league(league, base, results)
        return Standings(league, results.played())
