"""A server and a team that cost almost nothing, for tests of the league's own work. Run as a script.

The server speaks the monitor port with a real server's scene. Each team tells it how many goals it scores.
"""

import gzip
import os
import re
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path

EXCERPT = Path(__file__).parents[2] / "data" / "monitor-excerpt.log.gz"
BEFORE_KICK_OFF, PLAY_ON = 0, 3


def server(agent_port, monitor_port, fault=""):
    agents, monitors = (socket.create_server(("127.0.0.1", int(port))) for port in (agent_port, monitor_port))
    full = gzip.decompress(EXCERPT.read_bytes()).splitlines()[0]
    scene, monitor = full[full.index(b"(RSG") :], monitors.accept()[0]
    teams = []

    def send(now=0, mode=BEFORE_KICK_OFF, half=1, present=("Left", "Right")):
        sides = zip(("left", "right"), teams[::-1] if fault == "swap" and half == 2 else teams, strict=False)
        items = "".join(f"(team_{side} {name})(score_{side} {goals if now else 0})" for side, (name, goals) in sides)
        shown = re.sub(rb"mat(Left|Right)", lambda m: m[0] if m[1].decode() in present else b"matTeam", scene)
        payload = f"((score_left 0)(score_right 0){items}(time {now})(half {half})(play_mode {mode}))".encode() + shown
        monitor.sendall(len(payload).to_bytes(4, "big") + payload)

    def await_kick_off(now, half):
        monitor.settimeout(30)
        for _ in range(75):
            send(now, half=half)
        assert b"kickOff" in monitor.recv(100)

    agents.settimeout(0.2)
    while len(teams) < 2:
        with suppress(TimeoutError):
            teams.append(agents.accept()[0].recv(100).decode().split())
        send(present=("Left", "Right")[: len(teams)])
    await_kick_off(0, 1)
    send(1, PLAY_ON)
    if fault == "drop":
        monitor.sendall(b"\0\0\0\x12()(RDS 0 1)((nd)))")
        assert b"reqfullstate" in monitor.recv(100)
    if fault == "swap":
        send(5)
        await_kick_off(5, 2)
    if fault == "die":
        os._exit(1)
    if fault != "hang":
        send(10, PLAY_ON, 2, ("Left",) if fault == "desert" else ("Left", "Right"))
    time.sleep(600)


def team(port, name, goals):
    """Like a start script, it returns at once. Its player leaves the session, and has to be killed."""
    if Path("hold").exists() and len(Path("pids").read_text().split()) >= 4:
        Path("holding").touch()
        time.sleep(600)
    if pid := os.fork():
        with Path("pids").open("a") as pids:
            print(pid, file=pids)
        return
    os.setsid()
    with socket.create_connection(("127.0.0.1", int(port))) as connection:
        connection.sendall(f"{name} {goals}".encode())
        time.sleep(600)


if __name__ == "__main__":
    {"server": server, "team": team}[sys.argv[1]](*sys.argv[2:])
