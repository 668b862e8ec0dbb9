"""Leagues that are played for their figures alone."""

import shlex
import tempfile
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from lab.bench import Options
from lab.league.league_file import League
from lab.league.results import open_results
from lab.league.runner import run_league
from lab.league.standings import Standings

_US = "Eleven"
_PEER = "Opponent"


class Half(NamedTuple):
    goals_for: int
    goals_against: int
    peer_cpu_seconds: float


def play_league(league: League, base: Path, worker_count: int | None = None) -> Standings:
    with tempfile.TemporaryDirectory(prefix="eleven-league-") as scratch, open_results(Path(scratch)) as results:
        run_league(league, base, results, worker_count)
        return Standings(league, results.played())


def halves_against(command: str, halves: int, seconds: float, options: Options, platform: str) -> list[Half]:
    """Play the team that the shell `command` starts, one half at a time. We begin on the left, and change sides."""
    if "{port}" not in command:
        raise UserError("The command of --peer needs {port}, since each half has a server of its own.")
    teams = {
        _US: {"config": options.config and str(options.config)},
        _PEER: {"command": shlex.join(["/bin/sh", "-c", f"exec {command}"])},
    }
    league = League.model_validate(
        {"platform": platform, "teams": teams, "games": halves, "duration": seconds, "seed": options.seed}
    )
    played = []
    for fixture, (outcome, _) in play_league(league, Path.cwd(), worker_count=1).matches.items():
        if outcome.score is None:
            raise UserError(f"Half {fixture.game} crashed: {outcome.note}")
        ours, theirs = map(fixture.sides.index, (_US, _PEER))
        played.append(Half(outcome.score[ours], outcome.score[theirs], outcome.cpu_seconds[theirs]))
    return played
