"""The speed of the whole team, measured from outside while `eleven start` plays a copy of itself in real time.

A `--peer` command starts a whole team, which then plays ours. `{host}`, `{port}` and `{team}` in it are filled in.
"""

import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from basics.errors import UserError
from basics.files import read_text, write_atomically
from basics.progress import progress
from lab.bench import Options
from lab.bench._children import ELEVEN, Child
from lab.bench._staging import (
    TEAMS,
    await_output,
    await_robots,
    cpu_seconds,
    family,
    kick_off,
    own_arena,
    start_peer,
    start_team,
)
from lab.bench.nao._stopwatch import Stopwatch
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.field import CYCLE, TEAM_SIZE
from team.observation.kinds import Snapshot
from team.processes.warming import warm_team
from team.recording.configuration import describe_config, unpack_files
from team.recording.reader import Recording
from team.settings.config import TeamConfig, load_config

# Seconds of game time.
_MATCH = 600
_HALF = 300
_SAMPLE = 30
_QUICK = 5


def run(options: Options) -> dict[str, float]:
    if not Path("/proc/self/stat").exists():
        raise UserError("The team benchmark reads CPU time and memory from /proc, so it needs Linux.")
    config = load_config(options.config)
    warm_team(config)
    half, sample = (_QUICK, _QUICK) if options.quick else (_HALF, _SAMPLE)
    with tempfile.TemporaryDirectory(prefix="eleven-") as scratch:
        folder = Path(scratch)
        editable = unpack_files(describe_config(0.0, 0, config), folder / "config")
        with _match(options, editable) as match:
            figures = match.measure("team", half) | match.time_reloads(load_config(editable))
        with _match(options, options.config, "--processes") as match:
            figures |= match.measure("team_processes", sample)
        with _match(options, options.config, f"--record={folder}") as match:
            figures |= match.measure("team_recording", sample)
        figures |= _recording(Recording(folder))
    for name, command in options.peers.items():
        figures |= _beside_peer(name, command, options, sample)
    figures["team_headless_times_real_time"] = _headless(options, 2 * sample)
    return figures if options.quick else figures | {"team_first_run_seconds": _first_run(options)}


class _Match(NamedTuple):
    team: Child
    opponent: Child
    stopwatch: Stopwatch  # between our team and the server
    join_seconds: float

    def measure(self, prefix: str, seconds: int) -> dict[str, float]:
        megabytes = _megabytes(self.team)
        cpu = _cpu(self.team)
        delays = self.play(prefix, seconds)
        return {
            f"{prefix}_cpu_per_cycle_ms": 1000 * (_cpu(self.team) - cpu) * TEAM_SIZE / len(delays),
            f"{prefix}_answered_in_20_ms_share": float(np.mean(np.array(delays) <= CYCLE)),
            f"{prefix}_answer_median_ms": 1000 * float(np.median(delays)),
            f"{prefix}_join_seconds": self.join_seconds,
            f"{prefix}_memory_mb": _megabytes(self.team),
            f"{prefix}_memory_growth_mb": _megabytes(self.team) - megabytes,
        }

    def play(self, title: str, seconds: int) -> list[float]:
        """Let the team play for `seconds` of game time, and return the delay of each answer."""
        delays = self.stopwatch.delays
        per_second = round(TEAM_SIZE / CYCLE)
        delays.clear()
        with progress(title.replace("_", " "), seconds) as advance:
            while (before := len(delays)) < seconds * per_second:
                time.sleep(0.5)
                self.team.check()
                if "left the field" in self.team.output():
                    raise UserError("A player left the field during the measurement. Is the server still running?")
                advance(len(delays) // per_second - before // per_second)
        return delays.copy()

    def time_reloads(self, config: TeamConfig) -> dict[str, float]:
        """Time from saving the largest formation to the log's line, which comes 0.02 s after the players have it."""
        formations = [config.path.parent / name for _, name in config.file.tactics.formations]
        copies = [path for path in formations if path.resolve().is_relative_to(config.path.parent.resolve())]
        path = max(copies, key=lambda each: each.stat().st_size, default=config.path)
        self.stopwatch.delays.clear()
        seconds = []
        for count in range(1, 6):
            write_atomically(path, f"{read_text(path)}\n# edit {count}\n")
            saved = time.perf_counter()
            await_output(self.team, rf"(?s)\A(?>.*?reloaded){{{count}}}", patience=30)
            seconds.append(time.perf_counter() - saved)
        late = sum(delay > CYCLE for delay in self.stopwatch.delays.copy())
        return {"team_reload_worst_seconds": max(seconds), "team_reload_late_answers": late}


@contextmanager
def _match(options: Options, config: Path | None, *flags: str, peer: str = "") -> Iterator[_Match]:
    with _server(options, sync=bool(peer)) as server, ExitStack() as stack:
        with closing(MonitorClient(server)) as monitor:
            monitor.until(lambda each: not each.robots, "other robots to leave")
        stopwatch = stack.enter_context(closing(Stopwatch(server)))
        started = time.perf_counter()
        team = stack.enter_context(closing(start_team(stopwatch.address, TEAMS[0], config, *flags)))
        await_output(team, "team on the field")
        join_seconds = time.perf_counter() - started
        opponent = start_peer(server, TEAMS[1], peer) if peer else start_team(server, TEAMS[1], options.config)
        stack.enter_context(closing(opponent))
        with closing(MonitorClient(server)) as monitor:
            await_robots(monitor, opponent, 2 * TEAM_SIZE)
        kick_off(server)
        yield _Match(team, opponent, stopwatch, join_seconds)


@contextmanager
def _server(options: Options, sync: bool) -> Iterator[ServerAddress]:
    if options.server:
        yield options.server
    else:
        with own_arena(f"--seed={options.seed}", *(["--sync"] if sync else [])) as (arena, _):
            yield arena


def _beside_peer(name: str, command: str, options: Options, seconds: int) -> dict[str, float]:
    """Compare CPU time with a peer's. This is in sync mode, since few teams keep real time on a small machine."""
    with _match(options, options.config, peer=command) as match:
        ours_before = _cpu(match.team)
        theirs_before = _cpu(match.opponent)
        cycles = len(match.play(f"against {name}", seconds)) / TEAM_SIZE
        ours = _cpu(match.team) - ours_before
        theirs = _cpu(match.opponent) - theirs_before
        return {
            f"team_{name}_cpu_per_cycle_ms": 1000 * theirs / cycles,
            f"team_{name}_memory_mb": _megabytes(match.opponent),
            f"team_cpu_per_cycle_against_{name}_ms": 1000 * ours / cycles,
            f"team_times_cheaper_than_{name}": theirs / ours,
        }


def _recording(recording: Recording) -> dict[str, float]:
    """Repeat the chunks to a match's length. Return its size, and the time to open it and read its last second."""
    data = recording.path.read_bytes()[: recording.readable_bytes]
    with recording.path.open("wb") as file:
        file.writelines([data] * round(_MATCH / recording.end))
    started = time.perf_counter()
    next(Recording(recording.path).read(Snapshot, recording.end - 1))
    return {
        "team_recording_mb_per_match": len(data) * _MATCH / recording.end / 2**20,
        "team_recording_open_seconds": time.perf_counter() - started,
    }


def _first_run(options: Options) -> float:
    """Return the seconds that a very short match takes when nothing is compiled yet."""
    with tempfile.TemporaryDirectory(prefix="eleven-") as empty:
        started = time.perf_counter()
        _headless(options, 1, os.environ | {"ELEVEN_CACHE": empty})
        return time.perf_counter() - started


def _headless(options: Options, seconds: int, environment: dict[str, str] | None = None) -> float:
    """Return how many times faster than real time a headless match plays."""
    config = [f"--config={options.config}"] if options.config else []
    command = [*ELEVEN, "play", "--headless", "--json", f"--duration={seconds}", f"--seed={options.seed}", *config]
    finished = subprocess.run(command, stdout=subprocess.PIPE, check=False, env=environment)
    if finished.returncode:
        raise UserError(f"`eleven play --headless` ended with status {finished.returncode}.")
    result = json.loads(finished.stdout)
    return float(result["game_seconds"] / result["wall_seconds"])


def _cpu(team: Child) -> float:
    return sum(map(cpu_seconds, family(team)))


def _megabytes(team: Child) -> float:
    """Return the team's resident memory. Pages that its processes share count once."""

    def kilobytes(pid: int, key: str) -> int:
        return int(re.findall(rf"(?m)^{key}:\s*(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text())[0])

    others = sum(kilobytes(pid, "Private_Dirty") for pid in family(team) if pid != team.pid)
    return (kilobytes(team.pid, "Rss") + others) / 1024
