"""What the inspector costs a team that plays a copy of itself in real time, and what a recording does.

Spells with no page alternate with spells with five, of which one never reads, so that both see the same kind of play.
Then, with the five still open, settings and a formation are saved five times as the page saves them.
"""

import json
import shutil
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import numpy as np
from wsproto import ConnectionType, WSConnection, events

from basics.errors import UserError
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
from team.settings.config import copy_shipped_config, load_config

_PAGES = 5
_SAVES = 5
_SAVED_SETTING = "marking.distance"
_AFTER_RELOAD = 1.0  # seconds in which answers still count as those of a save
_SPELL, _SPELLS, _QUICK_SPELLS = 3, 20, 2  # seconds of play, and how many of each kind
_RECORDED, _QUICK_RECORDED, _MATCH = 60, 15, 600  # seconds
_ADDRESS = r"http://127\.0\.0\.1:(\d+)/"


@dataclass
class _Tally:
    cpu: float = 0.0  # seconds, of the team's process
    server_cpu: float = 0.0  # of the process that serves the pages
    delays: list[float] = field(default_factory=list)

    def figures(self, name: str) -> dict[str, float]:
        return {
            f"inspector_{name}_cpu_per_cycle_ms": 1000 * self.cpu * SIMSPARK.team_size / len(self.delays),
            f"inspector_{name}_server_cpu_per_cycle_ms": 1000 * self.server_cpu * SIMSPARK.team_size / len(self.delays),
            f"inspector_{name}_answer_median_ms": 1000 * float(np.median(self.delays)),
            f"inspector_{name}_late_answers_share": float(np.mean(np.array(self.delays) > SIMSPARK.cycle)),
        }


def run(options: Options) -> dict[str, float]:
    warm_team(load_config(options.config))
    with ExitStack() as stack:
        server = options.server or stack.enter_context(own_arena(f"--seed={options.seed}"))[0]
        own = _copy_of(options.config, Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="eleven-"))))
        return _watched_match(server, options, own) | _recorded_match(server, options)


def _copy_of(config: Path | None, folder: Path) -> Path:
    """Return the team.yaml of a copy of the configuration, which may be saved to."""
    if config is None:
        return copy_shipped_config(folder / "team")
    path = load_config(config).path
    return shutil.copytree(path.parent, folder / "team") / path.name


@contextmanager
def _match(
    server: ServerAddress, ours: ServerAddress, options: Options, flag: str, config: Path | None
) -> Iterator[Child]:
    """Yields our team, which has joined through `ours` and plays `config`, once the match has begun."""
    with closing(start_team(ours, TEAMS[0], config, flag, f"--monitor-port={server.monitor_port}")) as team:
        await_output(team, "team on the field")
        with closing(start_team(server, TEAMS[1], options.config)) as opponent:
            await_output(opponent, "team on the field")
            kick_off(server)
            yield team


def _watched_match(server: ServerAddress, options: Options, config: Path) -> dict[str, float]:
    alone, watched, megabytes = _Tally(), _Tally(), []
    spells = _QUICK_SPELLS if options.quick else _SPELLS
    with (
        closing(Stopwatch(server)) as stopwatch,
        _match(server, stopwatch.address, options, "--inspect=0", config) as team,
    ):
        port = int(await_output(team, _ADDRESS)[1])
        with progress("Playing", spells) as advance:
            for _ in range(spells):
                _play(team, stopwatch, alone)
                with _pages(port):
                    _play(team, stopwatch, watched)
                    megabytes.append(sum(map(_resident_megabytes, family(team))))
                advance()
        with _pages(port):
            saves = _five_saves(team, stopwatch, port)
    figures = alone.figures("no_page") | watched.figures("five_pages") | saves
    ratio = figures["inspector_five_pages_cpu_per_cycle_ms"] / figures["inspector_no_page_cpu_per_cycle_ms"]
    return figures | {"inspector_added_share": ratio - 1, "inspector_memory_growth_mb": megabytes[-1] - megabytes[0]}


def _play(team: Child, stopwatch: Stopwatch, tally: _Tally) -> None:
    time.sleep(0.3)  # for the team to hear who is watching
    stopwatch.delays.clear()
    page_server = _page_server_of(team)
    before, server_before = cpu_seconds(team.pid), cpu_seconds(page_server)
    while len(stopwatch.delays) < _SPELL * SIMSPARK.team_size / SIMSPARK.cycle:
        team.check()
        time.sleep(0.1)
    tally.cpu += cpu_seconds(team.pid) - before
    tally.server_cpu += cpu_seconds(page_server) - server_before
    tally.delays += stopwatch.delays


def _page_server_of(team: Child) -> int:
    """Return the id of the team's child that serves the pages."""
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            parent = int((entry / "stat").read_text().rpartition(")")[2].split()[1])
            if parent == team.pid and b"live_server" in (entry / "cmdline").read_bytes():
                return int(entry.name)
    raise UserError("The inspector's process has ended.")


def _five_saves(team: Child, stopwatch: Stopwatch, port: int) -> dict[str, float]:
    """Time every answer from the first save until a second after the team has taken up the last."""
    time.sleep(0.3)  # for the team to hear who is watching
    stopwatch.delays.clear()
    for done in range(1, _SAVES + 1):
        (_save_setting if done % 2 else _save_formation)(port)
        await_output(team, rf"(?s)\A(?>.*?\breloaded\b){{{done}}}")
        time.sleep(_AFTER_RELOAD)
    delays = np.array(stopwatch.delays)
    return {
        "inspector_five_saves_answers": len(delays),
        "inspector_five_saves_late_answers": int(np.sum(delays > SIMSPARK.cycle)),
        "inspector_five_saves_slowest_answer_ms": 1000 * float(delays[np.isfinite(delays)].max()),
    }


def _save_setting(port: int) -> None:
    file = _ask(port, "settings")
    value = next(each["value"] for each in file["settings"] if each["key"] == _SAVED_SETTING)
    _ask(port, "settings", {"values": {_SAVED_SETTING: round(value + 0.01, 2)}, "stamp": file["stamp"]})


def _save_formation(port: int) -> None:
    file = _ask(port, "formations/attack")
    samples = file["formation"]["samples"]
    next(iter(samples[0]["positions"].values()))[1] += 0.01
    edit = {"formation": file["formation"], "origins": list(range(len(samples))), "stamp": file["stamp"]}
    _ask(port, "formations/attack", edit)


def _ask(port: int, route: str, saved: object = None) -> Any:
    """Load a file from the inspector, or save it."""
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("PUT" if saved else "GET", f"/api/{route}", json.dumps(saved) if saved else None)
        answer = json.load(connection.getresponse())
    if "error" in answer:
        raise UserError(f"The inspector refused {route}: {answer['error']}")
    return answer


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
        with _match(server, server, options, f"--record={folder}", options.config) as team:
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
