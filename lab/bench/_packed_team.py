"""Measures a packed team's size and start, and its CPU time beside the same team unpacked, on either platform."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from pathlib import Path
from statistics import median
from typing import NamedTuple

from basics.errors import UserError
from basics.extras import require
from basics.pack_layout import EXECUTABLE, RUNTIME
from basics.processors import processor_levels
from lab.bench import Options
from lab.bench._children import ELEVEN, Child
from lab.bench._staging import TEAMS, await_output, cpu_seconds, family
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.field import CYCLE
from team.processes.warming import warm_team
from team.settings.config import load_config

_ROUNDS = 3
_SECONDS = 20  # of game time in each round, from the kick-off on
_QUICK_SECONDS = 5


class Stage(NamedTuple):
    """A platform's server, for one team alone."""

    platform: str
    server: Callable[[], AbstractContextManager[ServerAddress]]  # in real time
    kick_off: Callable[[ServerAddress], None]


def measure_pack(options: Options, stage: Stage) -> dict[str, float]:
    """Pack the team and return its figures. Each is the median of some rounds, in which the teams take turns."""
    require("pack")
    from lab.packing.build import pack_team

    config = load_config(options.config, platform=stage.platform)
    warm_team(config)
    rounds, seconds = (1, _QUICK_SECONDS) if options.quick else (_ROUNDS, _SECONDS)
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        pack = Path(folder, "team")
        packed = pack_team(config.path, pack, platform=stage.platform)
        starts = [_start_seconds(pack, stage) for _ in range(rounds)]
        program = str(pack / RUNTIME / EXECUTABLE)
        commands = {
            "unpacked": [*ELEVEN, "start", f"--config={config.path}", f"--platform={stage.platform}"],
            "packed": [program],
            "packed_for_oldest_processor": ["env", f"NUMBA_CPU_NAME={processor_levels()[0]}", program],
        }
        samples = [{name: _cpu_ms(each, stage, seconds) for name, each in commands.items()} for _ in range(rounds)]
    figures = {"pack_size_mb": packed.megabytes, "pack_start_seconds": median(starts)}
    for name in commands:
        figures[f"pack_{name}_cpu_per_cycle_ms"] = median(sample[name] for sample in samples)
        if name != "unpacked":
            figures[f"pack_{name}_cpu_ratio"] = median(sample[name] / sample["unpacked"] for sample in samples)
    return figures


def _start_seconds(pack: Path, stage: Stage) -> float:
    """Return the seconds that start.sh takes, which ends when every player is on the field."""
    with stage.server() as server:
        command = [str(pack / "start.sh"), server.host, str(server.agent_port), f"--name={TEAMS[0]}"]
        started = time.perf_counter()
        try:
            ended = subprocess.run(command, capture_output=True, check=False)
            seconds = time.perf_counter() - started
        finally:
            subprocess.run([pack / "kill.sh"], check=False)
    if ended.returncode:
        raise UserError(os.fsdecode(ended.stderr).strip())
    log = Path(os.fsdecode(ended.stdout).rpartition("Its log is ")[2].strip())
    shutil.rmtree(log.parent)
    return seconds


def _cpu_ms(command: list[str], stage: Stage, seconds: int) -> float:
    """Return the CPU time, in ms, of all the team's processes in one cycle of the game."""
    with stage.server() as server:
        flags = f"--host={server.host}", f"--port={server.agent_port}", f"--name={TEAMS[0]}", "--processes"
        with closing(Child([*command, *flags])) as team:
            await_output(team, "team on the field")
            stage.kick_off(server)
            with closing(MonitorClient(server)) as monitor:
                start = monitor.until(lambda each: each.game.time > 0, "the kick-off").game.time
                before = sum(map(cpu_seconds, family(team)))
                *_, last = (snapshot.game.time for snapshot in monitor.watch(seconds))
                spent = sum(map(cpu_seconds, family(team))) - before
            team.interrupt()
    return 1000 * spent * CYCLE / (last - start)
