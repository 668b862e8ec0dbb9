"""The rig over real sockets, on the arena's ports."""

import json
import socket
import subprocess
import sys
import time

import pytest

from basics.errors import UserError
from lab.bench._staging import own_arena
from lab.matches.server_address import ServerAddress
from lab.rig.trial import open_rig
from tests.samples import sampled

ELEVEN = [sys.executable, "-m", "eleven"]


@sampled(0.9, broken=0.04)  # a trial takes three processes, so the first good one will do
def test_a_get_up_over_sockets_does_what_it_does_in_process(free_port, seed):
    agents, monitors = free_port(), free_port()
    arena = [*ELEVEN, "arena", "--sync", "--fast", "--agent-port", str(agents), "--monitor-port", str(monitors)]
    play = [*ELEVEN, "motion", "play", "get-up-front", "--start", "front", "--type", "3", f"--seed={seed}", "--json"]
    here = json.loads(subprocess.check_output(play))
    with subprocess.Popen(arena, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None and not listening(monitors):
                time.sleep(0.1)
            there = json.loads(subprocess.check_output([*play, "--server", f"127.0.0.1:{agents}:{monitors}"]))
        finally:
            server.kill()
    assert here["ends"] == there["ends"] == "upright"
    assert there["moved_forward"] == pytest.approx(here["moved_forward"], abs=0.05)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_a_missing_server_is_named(free_port):
    port = free_port()
    with pytest.raises(UserError, match=f"No server answers at 127.0.0.1:{port}"):
        open_rig(0, ServerAddress("127.0.0.1", port, port)).__enter__()


def test_a_silent_monitor_port_is_named(monkeypatch):
    monkeypatch.setattr("lab.rig.server.PATIENCE", 2.0)
    with own_arena("--sync") as (arena, _), socket.create_server(("127.0.0.1", 0)) as silent:
        port = silent.getsockname()[1]
        with pytest.raises(UserError, match=f"Nothing comes from the monitor port {port}"):
            open_rig(0, arena._replace(monitor_port=port)).__enter__()
