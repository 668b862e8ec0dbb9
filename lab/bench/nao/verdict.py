"""How long a league takes to show that a team with no say messages is worse than one that votes.

Threat decides. The other measures' p-values take no account of the early stop.
"""

import tempfile
import time
from pathlib import Path

from basics.extras import require
from lab.bench import Options

_SILENT = "tactics: {communication: false}\n"


def run(options: Options) -> dict[str, float]:
    require("lab")
    from lab.bench._leagues import play_league
    from lab.league.league_file import League, TeamEntry

    games, duration = (2, 1.0) if options.quick else (60, 150.0)
    teams = {"voting": TeamEntry(), "silent": TeamEntry(config="silent.yaml")}
    league = League(teams=teams, games=games, duration=duration, seed=options.seed, verdict="threat", stop_early=True)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "silent.yaml").write_text(_SILENT)
        started = time.perf_counter()
        (comparison,) = play_league(league, Path(folder)).comparisons()
    others = {f"verdict_p_{name}": each.p_value for name, each in comparison.differences.items()}
    return others | {
        "verdict_seconds": time.perf_counter() - started,
        "verdict_games": comparison.record.games,
        "verdict_threat_difference": comparison.difference.mean,
        "verdict_silent_is_worse": comparison.difference.significant and comparison.difference.mean > 0,
    }
