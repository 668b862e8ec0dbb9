"""The leagues in a checkout's `experiments/`. Unlike `eleven league` it keeps no results, and so cannot resume."""

import sys

from basics.documents import load_document
from basics.extras import require
from basics.shipped import SHIPPED_CONFIG
from lab.bench import Options

_FOLDER = SHIPPED_CONFIG.parent / "experiments"
_QUICK = {"games": 1, "duration": 1.0}


def run(options: Options) -> dict[str, float]:
    require("lab")
    from lab.bench._leagues import play_league
    from lab.league.league_file import League

    figures: dict[str, float] = {}
    changes = {"seed": options.seed, **(_QUICK if options.quick else {})}
    if not (paths := sorted(_FOLDER.glob("*.yaml"))):
        print("The experiments are left out: their files come only with a checkout.", file=sys.stderr)
    for path in paths[:1] if options.quick else paths:
        league = load_document(path, League).model_copy(update=changes)
        for each in play_league(league, _FOLDER).comparisons():
            found = each.record._asdict() | {
                "crashed": each.crashed,
                "difference": each.difference.mean,
                "p": each.difference.p_value,
            }
            prefix = f"experiment_{each.team}_{each.against}".replace("-", "_")
            figures |= {f"{prefix}_{name}": value for name, value in found.items()}
    return figures
