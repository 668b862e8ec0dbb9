"""A packed team on SimSpark, or on the arena: its size, its start, and its CPU time beside the same team unpacked."""

from collections.abc import Iterator
from contextlib import contextmanager

from lab.bench import Options
from lab.bench._packed_team import Stage, measure_pack
from lab.bench._staging import kick_off, own_arena
from lab.matches.server_address import ServerAddress
from soccer.competitions import SIMSPARK


def run(options: Options) -> dict[str, float]:
    @contextmanager
    def server() -> Iterator[ServerAddress]:
        if options.server:
            yield options.server
        else:
            with own_arena(f"--seed={options.seed}", "--sync") as (arena, _):
                yield arena

    return measure_pack(options, Stage(SIMSPARK.name, server, kick_off))
