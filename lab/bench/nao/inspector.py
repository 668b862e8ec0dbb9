"""What the inspector costs a team that plays a copy of itself in real time, and what a recording does.

Spells with no page alternate with spells with five, of which one never reads, so that both see the same kind of play.
"""

import json
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection
from pathlib import Path

import numpy as np
from wsproto import ConnectionType, WSConnection, events

from basics.progress import progress
from lab.bench import Options
from lab.bench._children import ELEVEN
from lab.bench._staging import TEAMS, await_output, cpu_seconds, family, kick_off, own_arena, start_team
from lab.bench.nao._stopwatch import Stopwatch
from lab.common.child import Child
from lab.matches.server_address import ServerAddress
from soccer.competitions import SIMSPARK
from team.observation.kinds import Configuration
from team.processes.warming import warm_team
from team.recording.reader import Recording
from team.settings.config import load_config

_PAGES = 5
_SPELL, _SPELLS, _QUICK_SPELLS = 3, 20, 2  # seconds of play, and how many of each kind
_RECORDED, _QUICK_RECORDED, _MATCH = 60, 15, 600  # seconds
_ADDRESS = r"http://127\.0\.0\.1:(\d+)/"


@dataclass
class _Tally:
    cpu: float = 0.0
    delays: list[float] = field(default_factory=list)

    def figures(self, name: str) -> dict[str, float]:
        return {
            f"inspector_{name}_cpu_per_cycle_ms": 1000 * self.cpu * SIMSPARK.team_size / len(self.delays),
            f"inspector_{name}_answer_median_ms": 1000 * float(np.median(self.delays)),
            f"inspector_{name}_late_answers_share": float(np.mean(np.array(self.delays) > SIMSPARK.cycle)),
        }


def run(options: Options) -> dict[str, float]:
    warm_team(load_config(options.config))
    with ExitStack() as stack:
        server = options.server or stack.enter_context(own_arena(f"--seed={options.seed}"))[0]
        return _watched_match(server, options) | _recorded_match(server, options)


@contextmanager
def _match(server: ServerAddress, ours: ServerAddress, options: Options, flag: str) -> Iterator[Child]:
    """Yields our team, which has joined through `ours`, once the match has begun."""
    with closing(start_team(ours, TEAMS[0], options.config, flag, f"--monitor-port={server.monitor_port}")) as team:
        await_output(team, "team on the field")
        with closing(start_team(server, TEAMS[1], options.config)) as opponent:
            await_output(opponent, "team on the field")
            kick_off(server)
            yield team


def _watched_match(server: ServerAddress, options: Options) -> dict[str, float]:
    alone, watched, megabytes = _Tally(), _Tally(), []
    spells = _QUICK_SPELLS if options.quick else _SPELLS
    with closing(Stopwatch(server)) as stopwatch, _match(server, stopwatch.address, options, "--inspect=0") as team:
        port = int(await_output(team, _ADDRESS)[1])
        with progress("Playing", spells) as advance:
            for _ in range(spells):
                _play(team, stopwatch, alone)
                with _pages(port):
                    _play(team, stopwatch, watched)
                    megabytes.append(sum(map(_resident_megabytes, family(team))))
                advance()
    figures = alone.figures("no_page") | watched.figures("five_pages")
    ratio = figures["inspector_five_pages_cpu_per_cycle_ms"] / figures["inspector_no_page_cpu_per_cycle_ms"]
    return figures | {"inspector_added_share": ratio - 1, "inspector_memory_growth_mb": megabytes[-1] - megabytes[0]}


def _play(team: Child, stopwatch: Stopwatch, tally: _Tally) -> None:
    time.sleep(0.3)  # for the team to hear who is watching
    stopwatch.delays.clear()
    before = cpu_seconds(team.pid)
    while len(stopwatch.delays) < _SPELL * SIMSPARK.team_size / SIMSPARK.cycle:
        team.check()
        time.sleep(0.1)
    tally.cpu += cpu_seconds(team.pid) - before
    tally.delays += stopwatch.delays


@contextmanager
def _pages(port: int) -> Iterator[None]:
    with ExitStack() as stack:
        for number in range(1, _PAGES + 1):
            page, protocol = stack.enter_context(socket.socket()), WSConnection(ConnectionType.CLIENT)
            page.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096 if number == _PAGES else 2**20)
            page.connect(("127.0.0.1", port))
            page.sendall(protocol.send(events.Request(f"127.0.0.1:{port}", "/api/live")))
            while not list(protocol.events()):
                protocol.receive_data(page.recv(4096) or None)
            stack.callback(page.shutdown, socket.SHUT_RDWR)
            if number < _PAGES:
                threading.Thread(target=_drain, args=(page,), daemon=True).start()
        yield


def _drain(page: socket.socket) -> None:
    with suppress(OSError):
        while page.recv(2**20):
            pass


def _resident_megabytes(pid: int) -> float:
    return float(Path(f"/proc/{pid}/status").read_text().partition("VmRSS:")[2].split()[0]) / 1024


def _recorded_match(server: ServerAddress, options: Options) -> dict[str, float]:
    """The size is that of some open play against a copy, with the truth, scaled to a match."""
    seconds = _QUICK_RECORDED if options.quick else _RECORDED
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        with _match(server, server, options, f"--record={folder}") as team:
            first = _await_recording(team, Path(folder), 0.0)
            last = _await_recording(team, Path(folder), first.end + seconds)
        growth = (last.readable_bytes - first.readable_bytes) / (last.end - first.end)
        megabytes = (first.readable_bytes + growth * (_MATCH - first.end)) / 2**20
        return {"inspector_recording_mb_per_match": megabytes} | _opening(last)


def _await_recording(team: Child, folder: Path, end: float) -> Recording:
    while (recording := Recording(folder)).end <= end or next(recording.read(Configuration), None) is None:
        team.check()
        time.sleep(1.0)
    return recording


def _opening(recording: Recording) -> dict[str, float]:
    """From starting `eleven inspect` until the page has its first span, on the play repeated to a match's length."""
    data = recording.path.read_bytes()[: recording.readable_bytes]
    with recording.path.open("wb") as file:
        file.writelines([data] * round(_MATCH / recording.end))
    started = time.perf_counter()
    with closing(Child([*ELEVEN, "inspect", str(recording.path), "--no-browser"])) as inspector:
        with closing(HTTPConnection("127.0.0.1", int(await_output(inspector, _ADDRESS)[1]))) as connection:
            # Every copy has this span, so a hundredth of the page's first one is as much to send.
            for path in ("/api/session", "/api/span?start=0&end=0.02"):
                connection.request("GET", path)
                json.load(connection.getresponse())
        seconds = time.perf_counter() - started
        return {"inspector_open_seconds": seconds, "inspector_open_cpu_seconds": cpu_seconds(inspector.pid)}
