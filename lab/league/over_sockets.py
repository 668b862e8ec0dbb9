"""A match between processes: start a server and two teams, kick off, and watch. The keeper ends them afterwards.

Run as a module with a match's folder, it plays the job that is there and leaves the outcome beside it.
"""

import os
import re
import shlex
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import psutil

from basics.errors import UserError
from basics.extras import require
from comms.framing import ProtocolError
from comms.monitor.snapshot import Snapshot
from comms.simspark import trainer
from lab.league.league_file import Job
from lab.league.outcome import JOB, LOG, Outcome, last_words
from lab.league.stream_log import StreamLog
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO
from soccer.play_modes import PlayMode, Side

_HOST = "127.0.0.1"
_OWNER = "ELEVEN_LEAGUE_OWNER"  # in the environment of each command, and so of all the processes that it starts
_TIMEOUT = 300.0  # wall seconds for a server to start, for a team to line up, and for any frame
_MOST_BAD_FRAMES = 5000  # in a row; more than the sockets' buffers hold
_LINE_UP_FRAMES = 75  # 3 s before each half, to beam
_LONGEST_ABSENCE = 10.0  # game seconds, for a whole team


def play_over_sockets(job: Job, folder: Path) -> Outcome:
    with _watched_server(job, folder) as (address, client), closing(StreamLog(folder / LOG)) as log:
        watch = _Watch(client, log, job)
        for side, name in zip(Side, job.fixture.sides, strict=True):  # the first to join plays on the left
            watch.await_team(side, _start_team(job, name, address, folder))
        return watch.play()


def python_module(name: str) -> list[str]:
    return [sys.executable, "-P", "-m", name]  # -P: a folder named like a package of ours must not be taken for it


@contextmanager
def _watched_server(job: Job, folder: Path) -> Iterator[tuple[ServerAddress, MonitorClient]]:
    entry = job.league.server
    with ExitStack() as stack:
        if job.league.competition is MUJOCO and not entry.command:
            require("mujoco")
            from lab.matches.mujoco.server import running_server

            address = stack.enter_context(running_server(sync=entry.sync, realtime=not entry.sync))
            client = MonitorClient(address, _TIMEOUT)
        else:
            address = ServerAddress(_HOST, *_free_ports())
            client = _connect(address, _start_server(job, address, folder))
        yield address, stack.enter_context(closing(client))


def _working_folder(job: Job, named: str, match_folder: Path) -> Path:
    """Return the folder in which a command runs.

    A worker on another machine may lack the league file's folder. It then uses the match's, unless another is named.
    """
    return match_folder if named == "." and not job.base.is_dir() else job.base / named


class _Process:
    def __init__(self, title: str, command: list[str], cwd: Path, output: Path) -> None:
        self.title = title
        self._output = output
        try:
            with output.open("wb") as file:
                self._process = subprocess.Popen(
                    command, cwd=cwd, env=os.environ | {_OWNER: title}, stdout=file, stderr=file
                )
        except OSError as error:
            raise UserError(f"Cannot start {title}: {error.filename}: {error.strerror}.") from None

    def check(self) -> None:
        """Raise UserError if the command has failed. A start script may end with 0 and leave its processes running."""
        if status := self._process.poll():
            raise UserError(f"The command of {self.title} ended with status {status}. {last_words(self._output)}")


class _Watch:
    """Follows a match through the server's monitor port, kicks off, and writes the log."""

    def __init__(self, client: MonitorClient, log: StreamLog, job: Job) -> None:
        self._client = client
        self._log = log
        self._league = job.league
        self._names = dict(zip(Side, job.fixture.sides, strict=True))
        self._most_players = dict.fromkeys(Side, 0)  # that each team has had on the field

    def await_team(self, side: Side, team: _Process) -> None:
        deadline = time.monotonic() + _TIMEOUT
        wanted = self._league.players
        while (count := _count(self._read(), side)) < wanted:
            team.check()
            if time.monotonic() > deadline:
                raise UserError(f"Only {count} of {wanted} players of {team.title} had joined after {_TIMEOUT:g} s.")

    def play(self) -> Outcome:
        snapshot = self._kick_off(Side.LEFT)
        left_name = snapshot.team_left
        last_seen = dict.fromkeys(Side, 0.0)
        cpu_at_kick_off = {side: _cpu_seconds(name) for side, name in self._names.items()}
        while snapshot.game.time < self._league.duration and snapshot.game.mode is not PlayMode.GAME_OVER:
            if snapshot.game.mode is PlayMode.BEFORE_KICK_OFF:  # half-time
                snapshot = self._kick_off(Side.RIGHT if snapshot.team_left == left_name else Side.LEFT)
            else:
                snapshot = self._read()
            last_seen |= {side: snapshot.game.time for side in Side if _count(snapshot, side)}
            if snapshot.game.time - min(last_seen.values()) > _LONGEST_ABSENCE:
                break
        for side, name in self._names.items():
            if not _count(snapshot, side):
                raise UserError(f"{name} left the field at {last_seen[side]:.0f} s.")
        score = snapshot.game.score_left, snapshot.game.score_right
        left_cpu, right_cpu = (_cpu_seconds(name) - cpu_at_kick_off[side] for side, name in self._names.items())
        return Outcome(
            cpu_seconds=(left_cpu, right_cpu),
            score=score if snapshot.team_left == left_name else score[::-1],  # a server may swap sides at half-time
            note=" ".join(self._wrong_team_sizes(snapshot)),
        )

    def _wrong_team_sizes(self, last: Snapshot) -> Iterator[str]:
        """Yield a sentence for each team that had more players than the league says, or ended with fewer."""
        wanted = self._league.players
        for side, name in self._names.items():
            if self._most_players[side] > wanted:
                yield f"{name} had {self._most_players[side]} players, where the league has {wanted}."
            if _count(last, side) < wanted:
                yield f"{name} ended with {_count(last, side)} players."

    def _kick_off(self, side: Side) -> Snapshot:
        for _ in range(_LINE_UP_FRAMES):
            snapshot = self._read()
        if snapshot.game.mode is PlayMode.BEFORE_KICK_OFF:
            self._client.send(trainer.kick_off(side))
        while snapshot.game.mode is PlayMode.BEFORE_KICK_OFF:
            snapshot = self._read()
        return snapshot

    def _read(self) -> Snapshot:
        """Read and log the next frame. If the server has dropped a full frame because we lagged, ask for another."""
        for _ in range(_MOST_BAD_FRAMES):
            try:
                snapshot = self._client.read()
            except ProtocolError:
                self._client.send(trainer.REQUEST_FULL_FRAME)
                continue
            self._log.add(self._client.last_frame, snapshot.game.time)
            self._most_players = {side: max(most, _count(snapshot, side)) for side, most in self._most_players.items()}
            return snapshot
        raise UserError("What the server sends on {monitor_port} is not a monitor stream.")


def _count(snapshot: Snapshot, side: Side) -> int:
    return sum(robot.side is side for robot in snapshot.robots)


def _cpu_seconds(team: str) -> float:
    """Return the CPU time of a team's living processes. They descend from the keeper, which adopts them if need be."""
    total = 0.0
    for process in psutil.Process(os.getppid()).children(recursive=True):
        with suppress(psutil.Error):
            if process.environ().get(_OWNER) == team:
                times = process.cpu_times()
                total += times.user + times.system
    return total


def _free_ports() -> tuple[int, int]:
    with ExitStack() as stack:
        first, second = (stack.enter_context(socket.create_server((_HOST, 0))).getsockname()[1] for _ in range(2))
    return first, second


def _filled(command: str, **values: object) -> list[str]:
    """Return the command's words with their placeholders filled in. No shell sees them."""
    return [re.sub(r"\{(\w+)\}", lambda m: str(values.get(m[1], m[0])), word) for word in shlex.split(command)]


def _options(**values: object) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in values.items() if value is not None]


def _start_server(job: Job, address: ServerAddress, folder: Path) -> _Process:
    entry = job.league.server
    values = {**address._asdict(), "seed": job.league.seed_of(job.fixture)}
    if entry.command:
        command = _filled(entry.command, **values)
    else:
        command = [*python_module("eleven"), "arena", *_options(**values), *["--sync", "--fast"] * entry.sync]
    return _Process("the server", command, _working_folder(job, entry.folder, folder), folder / "server.txt")


def _start_team(job: Job, name: str, address: ServerAddress, folder: Path) -> _Process:
    entry = job.league.teams[name]
    seed = job.league.seed_of(job.fixture)
    where = {"host": address.host, "port": address.agent_port, "seed": seed}
    if entry.command:
        command = _filled(entry.command, **where, monitor_port=address.monitor_port, team=name)
    else:
        numbers = ",".join(map(str, job.league.numbers))
        own = _options(**where, name=name, config=job.configs[name], players=numbers, platform=job.league.platform)
        if job.record and name == next(each for each in job.fixture[:2] if each in job.configs):
            own += _options(record=folder, monitor_port=address.monitor_port)
        command = [*python_module("eleven"), "start", *own]
    return _Process(name, command, _working_folder(job, entry.folder, folder), folder / f"team-{name}.txt")


def _connect(address: ServerAddress, server: _Process) -> MonitorClient:
    deadline = time.monotonic() + _TIMEOUT
    while True:
        server.check()
        try:
            return MonitorClient(address, _TIMEOUT)
        except UserError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)


def _main(folder: Path) -> None:
    try:
        outcome = play_over_sockets(Job.model_validate_json((folder / JOB).read_bytes()), folder)
    except UserError as error:
        outcome = Outcome(note=str(error))
    outcome.save(folder)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
