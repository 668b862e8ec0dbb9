"""How long 100 trials of 15 s take, two against two, from the command's start to its end."""

import json
import resource
import subprocess
import time

from basics.errors import UserError
from lab.bench import Options
from lab.bench._children import ELEVEN


def run(options: Options) -> dict[str, float]:
    command = [*ELEVEN, "drill", "two-on-one", f"--seed={options.seed}", "--json"]
    command += [f"--config={options.config}"] if options.config else []
    _successes([*command, "--trials=1"])  # so that nothing is left to compile
    started = time.perf_counter()
    cpu = _childrens_cpu()
    successes = _successes([*command, f"--trials={2 if options.quick else 100}"])
    return {
        "drill_seconds": time.perf_counter() - started,
        "drill_cpu_seconds": _childrens_cpu() - cpu,
        "drill_successes": successes,
    }


def _successes(command: list[str]) -> int:
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise UserError(f"`eleven drill` ended with status {done.returncode}.")
    return int(json.loads(done.stdout)["successes"])


def _childrens_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
