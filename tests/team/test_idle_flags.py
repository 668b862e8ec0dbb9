"""A flag that can have no effect says so, and the command goes on."""

import re
from importlib import import_module
from unittest.mock import Mock

import pytest
from typer.testing import CliRunner


@pytest.mark.parametrize(
    ("command", "work", "flags"),
    [
        ("play --headless --inspect 0 --no-browser", "lab.matches.exhibition.play_headless", ["--inspect"]),
        ("play --inspect 0", "lab.matches.exhibition.play_live", []),
        ("start --prepare --port 3 --record r", "team.processes.warming.prepare_install", ["--port", "--record"]),
        (
            "start --inspect-host ::1 --monitor-port 3",
            "team.processes.warming.warm_team",
            ["--inspect-host", "--monitor-port"],
        ),
        ("start --record r --monitor-port 3", "team.processes.warming.warm_team", []),
        ("arena --sync-timeout 10", "arena.ports.server.run_server", ["--sync-timeout"]),
        ("arena --penalty-shootout --alternating-shootout", "arena.ports.server.run_server", ["--penalty-shootout"]),
        ("inspect r --exchanges --port 3", "team.inspector.terminal.print_exchanges", ["--port"]),
        (
            "drill shots-at-keeper --watch 1 --trials 9 --opponent shipped",
            "lab.drills.run.run_drills",
            ["--trials", "--opponent"],
        ),
        ("optimise dive --platform mujoco --type 2", "lab.optimiser.run.optimise", ["--type"]),
        ("bench drill --peer a=b --data d --config config", "lab.bench.measure", ["--peer", "--data"]),
    ],
)
def test_a_flag_without_effect_is_named_before_the_work_begins(monkeypatch, request, command, work, flags):
    monkeypatch.chdir(request.config.rootpath)
    monkeypatch.setattr(work, Mock(side_effect=InterruptedError))
    name, *arguments = command.split()
    result = CliRunner().invoke(import_module(f"eleven.commands.{name}").app, arguments)
    assert isinstance(result.exception, InterruptedError)
    assert re.findall(r"Warning: (\S+) has no effect", result.stderr) == flags
