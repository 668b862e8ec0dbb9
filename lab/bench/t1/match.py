"""Goals: a league of four halves against each `--peer`; or, with no peer, a half on each side of an empty field."""

from basics.extras import require
from lab.bench import Options
from lab.bench.t1._half import QUICK_SECONDS, play_half
from soccer.competitions import MUJOCO
from soccer.play_modes import Side


def run(options: Options) -> dict[str, float]:
    if not options.peers:
        return {
            f"match_alone_{side.value}_goals": play_half(options, side, None, options.seed)["goals_for"]
            for side in Side
        }
    require("lab")
    from lab.bench._leagues import halves_against

    count, seconds = (2, QUICK_SECONDS) if options.quick else (4, MUJOCO.rules.half_seconds)
    figures: dict[str, float] = {}
    for name, command in options.peers.items():
        halves = halves_against(command, count, seconds, options, MUJOCO.name)
        for number, half in enumerate(halves, 1):
            figures[f"match_{name}_half_{number}_goals_for"] = half.goals_for
            figures[f"match_{name}_half_{number}_goals_against"] = half.goals_against
        cycles = count * seconds / MUJOCO.cycle
        figures[f"match_{name}_cpu_ms_per_cycle"] = 1000 * sum(half.peer_cpu_seconds for half in halves) / cycles
    return figures
