"""The steps that `eleven train run` takes in a second of wall time with its defaults, beside another version's.

`--peer release=COMMAND` gives the other version's `eleven` command. The two train in turn, so leave the machine idle.
Each trains for a short and for a long time. The difference leaves out the start, and the measuring at the end.
"""

import shlex
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing

from basics import extras
from basics.progress import progress
from lab.bench import Options
from lab.bench._children import ELEVEN
from lab.common.child import Child

_ROUND_STEPS = 8192
_SHORT_ROUNDS = 12
_LONG_ROUNDS = 112


def run(options: Options) -> dict[str, float]:
    extras.require("learn")
    commands = {"training": list(ELEVEN)}
    if "release" in options.peers:
        commands["training_release"] = shlex.split(options.peers["release"])
    short, long = (1, 3) if options.quick else (_SHORT_ROUNDS, _LONG_ROUNDS)
    figures = {}
    with progress("Trainings", len(commands)) as advance:
        for name, command in commands.items():
            if not options.quick:
                _seconds_to_train(command, 1, options.seed)  # This one may have to compile.
            short_seconds = _seconds_to_train(command, short, options.seed)
            long_seconds = _seconds_to_train(command, long, options.seed)
            figures[f"{name}_steps_per_second"] = (long - short) * _ROUND_STEPS / (long_seconds - short_seconds)
            advance()
    if "training_release" in commands:
        figures["training_times_faster"] = (
            figures["training_steps_per_second"] / figures["training_release_steps_per_second"]
        )
    return figures


def _seconds_to_train(command: Sequence[str], rounds: int, seed: int) -> float:
    with tempfile.TemporaryDirectory(prefix="eleven-training-") as folder:
        flags = f"--steps={rounds * _ROUND_STEPS}", f"--seed={seed}", f"--out={folder}"
        began = time.perf_counter()
        with closing(Child([*command, "train", "run", *flags])) as child:
            while child.status is None:
                time.sleep(0.05)
            child.check()
        return time.perf_counter() - began
