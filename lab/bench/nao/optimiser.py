"""How many episodes of the kick task the optimiser runs in a second, with one worker and with two."""

import tempfile
from pathlib import Path

from basics.extras import require
from lab.bench import Options


def run(options: Options) -> dict[str, float]:
    require("lab")
    from lab.optimiser import run as optimiser

    figures = {}
    generations, population = (1, 4) if options.quick else (4, 32)
    for workers in (1,) if options.quick else (1, 2):
        with tempfile.TemporaryDirectory(prefix="eleven-") as scratch:
            search = optimiser.Options(
                "kick",
                1,
                Path(scratch),
                config=options.config,
                generations=generations,
                population=population,
                episodes=4,
                retests=2,
                seed=options.seed,
                workers=workers,
            )
            figures[f"optimiser_episodes_per_second_{workers}_workers"] = optimiser.optimise(search).episodes_per_second
    return figures
