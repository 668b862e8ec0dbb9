"""Goals: four halves against each `--peer`, on either side in turn; or, with no peer, two on an empty field."""

from collections import Counter
from functools import partial

from lab.bench import Options
from lab.bench._mujoco._half import OPPONENT, play_half
from lab.bench._staging import start_peer
from soccer.play_modes import Side


def run(options: Options) -> dict[str, float]:
    if not options.peers:
        return {
            f"match_alone_{side.value}_goals": play_half(options, side, None, options.seed)["goals_for"]
            for side in Side
        }
    figures: dict[str, float] = {}
    for name, command in options.peers.items():
        start, total = partial(start_peer, name=OPPONENT, command=command), Counter[str]()
        for number, side in enumerate([*Side] * (1 if options.quick else 2), 1):
            total.update(half := play_half(options, side, start, options.seed + number))
            figures |= {f"match_{name}_half_{number}_{key}": half[key] for key in ("goals_for", "goals_against")}
        figures[f"match_{name}_cpu_ms_per_cycle"] = total["opponent_cpu_ms"] / total["cycles"]
    return figures
