"""Setting up a match between processes, and reading what each of them costs. Linux only."""

import os
import re
import shlex
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from basics.errors import UserError
from comms.monitor.snapshot import Snapshot
from comms.simspark import trainer
from lab.bench._children import ELEVEN, Child
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.play_modes import PlayMode, Side

TEAMS = ("Alpha", "Beta")  # the real server knows only two names in its life


@contextmanager
def own_arena(*flags: str) -> Iterator[tuple[ServerAddress, int]]:
    """Start `eleven arena` in a process of its own, and yield its address and process id."""
    command = [*ELEVEN, "arena", "--agent-port=0", "--monitor-port=0", "--sync-timeout=120", *flags]
    with closing(Child(command)) as arena:
        ports = await_output(arena, r"agent_port=(\d+) monitor_port=(\d+)\n")
        yield ServerAddress("127.0.0.1", int(ports[1]), int(ports[2])), arena.pid


def start_team(server: ServerAddress, name: str, config: Path | None, *flags: str) -> Child:
    chosen = ["--config", str(config)] if config else []
    return Child(
        [*ELEVEN, "start", f"--host={server.host}", f"--port={server.agent_port}", f"--name={name}", *chosen, *flags]
    )


def start_peer(server: ServerAddress, name: str, command: str) -> Child:
    for placeholder, value in (("{host}", server.host), ("{port}", server.agent_port), ("{team}", name)):
        command = command.replace(placeholder, shlex.quote(str(value)))
    return Child(["/bin/sh", "-c", f"exec {command}"])


def await_output(child: Child, pattern: str, patience: float = 300.0) -> re.Match[str]:
    deadline = time.monotonic() + patience
    while not (found := re.search(pattern, child.output())):
        child.check()
        if time.monotonic() > deadline:
            raise UserError(f"Waited {patience:g} s in vain for a process to write /{pattern}/.")
        time.sleep(0.01)
    return found


def await_robots(monitor: MonitorClient, team: Child, count: int) -> Snapshot:
    def have_joined(snapshot: Snapshot) -> bool:
        team.check()
        return len(snapshot.robots) >= count

    return monitor.until(have_joined, f"{count} robot(s) to join")


def kick_off(server: ServerAddress) -> None:
    """Start a half afresh, whatever the server was doing."""
    with closing(MonitorClient(server)) as monitor:
        monitor.send(trainer.set_time(0.0), trainer.set_play_mode(PlayMode.BEFORE_KICK_OFF))
        for _ in range(25):  # a second for the players to beam
            monitor.read()
        monitor.send(trainer.kick_off(Side.LEFT))
        monitor.until(lambda each: each.game.time > 2, "the kick-off")


def cpu_seconds(pid: int) -> float:
    try:
        fields = _status(pid)
    except OSError:
        raise UserError(f"There is no process {pid} on this machine. Give the server's id as --server-pid.") from None
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")  # user and system time


def family(child: Child) -> list[int]:
    """Return the ids of `child` and of all that it has started, which share its process group."""
    members = []
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if int(_status(int(entry.name))[2]) == child.pid:
                members.append(int(entry.name))
    return members


def _status(pid: int) -> list[str]:
    """Return the fields of /proc/PID/stat that follow the program's name."""
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
