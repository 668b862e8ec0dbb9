"""A half against `eleven start`. The counts are the left team's, and the CPU time the right one's."""

from functools import partial

from lab.bench import Options
from lab.bench._agreement import share
from lab.bench._staging import start_team
from lab.bench.t1._half import OPPONENT, play_half
from lab.common.child import Child
from lab.matches.server_address import ServerAddress
from soccer.play_modes import Side

_COUNTS = ("goals_for", "goals_against", "falls", "double_touches", "hand_fouls", "removals")


def run(options: Options) -> dict[str, float]:
    half = play_half(options, Side.LEFT, partial(_start, options), options.seed)
    return {
        **{f"self_play_{key}": half[key] for key in _COUNTS},
        "self_play_single_hero_share": share(half["one_hero"], half["open_cycles"]),
        "self_play_cpu_ms_per_cycle": half["opponent_cpu_ms"] / half["cycles"],
    }


def _start(options: Options, server: ServerAddress) -> Child:
    return start_team(server, OPPONENT, options.config, "--platform=mujoco", f"--seed={options.seed}")
