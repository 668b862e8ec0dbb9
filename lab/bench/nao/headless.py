"""The CPU time of `eleven play --headless`, 11 against 11, beside another version's.

`--peer release=COMMAND` gives the other version's `eleven` command. Both play at the same time, so that whatever else
slows the machine slows both. What a match of one second costs is taken off, which leaves out the start.
"""

import resource
import shlex
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing

from basics.progress import progress
from lab.bench import Options
from lab.bench._children import ELEVEN
from lab.common.child import Child
from soccer.field import CYCLE

_SECONDS = 60  # of game time in each match
_QUICK_SECONDS = 2
_MATCHES = 3


def run(options: Options) -> dict[str, float]:
    commands = {"headless": [*ELEVEN, "play"]}
    commands["headless"] += ["--config", str(options.config)] if options.config else []
    if "release" in options.peers:
        commands["headless_release"] = [*shlex.split(options.peers["release"]), "play"]
    seconds, matches = (_QUICK_SECONDS, 1) if options.quick else (_SECONDS, _MATCHES)
    totals = dict.fromkeys(commands, 0.0)
    with progress("Headless matches", matches) as advance:
        _play(commands, 0, options.seed)  # this one may have to compile
        for seed in range(options.seed, options.seed + matches):
            short = _play(commands, 1, seed)
            long = _play(commands, 1 + seconds, seed)
            totals = {name: total + long[name] - short[name] for name, total in totals.items()}
            advance()
    figures = {f"{name}_cpu_per_cycle_ms": 1000 * CYCLE * total / (seconds * matches) for name, total in totals.items()}
    if "headless_release" in totals:
        figures["headless_times_faster"] = totals["headless_release"] / totals["headless"]
    return figures


def _play(commands: Mapping[str, Sequence[str]], seconds: int, seed: int) -> dict[str, float]:
    """Play one match with each command, all at once, and return the CPU seconds that each takes."""
    flags = "--headless", f"--duration={seconds}", f"--seed={seed}"
    used = {}
    with ExitStack() as stack:
        playing = {name: stack.enter_context(closing(Child([*each, *flags]))) for name, each in commands.items()}
        while playing:
            time.sleep(0.1)
            for name, child in list(playing.items()):
                before = _children_seconds()
                child.check()
                if spent := _children_seconds() - before:
                    used[name] = spent
                    del playing[name]
    return used


def _children_seconds() -> float:
    """Return the CPU seconds of our ended children. A child's are added when `check` finds that it has ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
