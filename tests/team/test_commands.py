"""The commands and the tournament scripts, as processes."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import asynccontextmanager
from pathlib import Path

import pytest
import trio

from basics.errors import UserError
from lab.matches.exhibition import load_opponent
from team.observation.kinds import Exchange, Snapshot
from team.recording.reader import Recording
from team.settings.config import load_config
from tests.team.running_team import is_alive, play, shipped_config
from tests.team.scripted_server import ScriptedServer, until
from tests.team.test_tactic_file import TACTIC

ROOT = Path(__file__).resolve().parents[2]
ELEVEN = (sys.executable, "-m", "eleven")


def eleven(*arguments):
    return subprocess.run([*ELEVEN, *map(str, arguments)], capture_output=True, text=True, cwd=ROOT, check=False)


@asynccontextmanager
async def started(server, *flags, shell='exec "$@"'):
    shipped_config()
    command = ["sh", "-c", shell, "sh", *ELEVEN, "start", f"--port={server.port}", "--players=1-3", *flags]
    with subprocess.Popen(command, cwd=ROOT) as team:
        try:
            await until(lambda: len(server.on_field) == 3 or team.poll() is not None, 300)
            yield team
        finally:
            team.kill()


def player_processes(log):
    return [int(pid) for pid in re.findall(r"as process (\d+)", log)]


def test_init_gives_a_folder_whose_errors_are_reported_without_a_traceback(tmp_path):
    assert eleven("init", tmp_path / "mine").returncode == 0
    path = tmp_path / "mine/team.yaml"
    path.write_text(path.read_text().replace("port: 3100", "port: [3100]"))
    result = eleven("start", "--config", path)
    assert result.returncode == 1
    assert re.fullmatch(rf"{path}, line \d+: server.port: expected a valid integer, found \[3100\].\n", result.stderr)


def test_no_server_is_two_lines_and_leaves_no_empty_recording(tmp_path, free_port):
    shipped_config()
    result = eleven("start", "--port", port := free_port(), "--wait=0", "--record", tmp_path)
    assert result.returncode == 1
    assert re.fullmatch(rf"No SimSpark server answers at 127.0.0.1:{port}: .*\n.*`eleven play`.*\n", result.stderr)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("stop", "flags", "shell"),
    [(signal.SIGINT, ["--processes"], 'exec "$@"'), (signal.SIGTERM, [], 'exec "$@" >&- 2>&- <&-')],
    ids=["Ctrl-C", "SIGTERM, with the standard streams closed"],
)
async def test_a_signal_closes_everything(nursery, capfd, stop, flags, shell):
    server = await nursery.start(ScriptedServer().run)
    async with started(server, *flags, shell=shell) as team:
        await play(server, 15)
        team.send_signal(stop)
        await until(lambda: team.poll() is not None and not server.on_field)
    output, errors = capfd.readouterr()
    assert (team.returncode, len(server.robots)) == (0, 3)
    assert not re.search("Traceback|warning", errors)
    assert not any(map(is_alive, player_processes(output)))


async def test_kill_9_leaves_no_child_and_a_recording_up_to_the_last_second(nursery, tmp_path):
    server, log = await nursery.start(ScriptedServer().run), tmp_path / "log"
    async with started(server, "--processes", f"--record={tmp_path}", shell=f'exec "$@" >{log}') as team:
        await play(server, 100)
        children = player_processes(log.read_text())
        if sys.platform == "linux":
            os.kill(children[0], signal.SIGSTOP)
        team.kill()
        await until(lambda: not any(map(is_alive, children)))
    recorded = sum(len(each.percepts) for each in Recording(tmp_path).read(Exchange) if each.number == 2)
    assert len(children) == 3
    assert recorded >= server.robots[1].percepts - 50


async def test_the_team_plays_on_when_its_output_is_closed_and_its_disk_is_full(nursery, tmp_path, capfd):
    server, errors = await nursery.start(ScriptedServer().run), []
    os.mkfifo(pipe := tmp_path / "pipe")
    shell = f'ulimit -f 40; true <{pipe} & exec "$@" >{pipe}'
    async with started(server, f"--record={tmp_path}", shell=shell) as team:
        await until(lambda: errors.append(capfd.readouterr().err) or "recording stopped" in "".join(errors))
        await play(server, 10)
        assert (team.poll(), len(server.on_field), len(server.robots)) == (None, 3, 3)
    assert Recording(tmp_path).cut_off


async def test_the_tournament_scripts_from_a_copy_with_no_home(nursery, tmp_path):
    """Two copies play, and each kill.sh ends its own. The copy has only the cache that came along with it."""
    shipped_config()
    copy = tmp_path / "our team"
    for name in ("agents", "arena", "basics", "comms", "config", "eleven", "lab", "soccer", "strategy", "team"):
        shutil.copytree(ROOT / name, copy / name)
    other = tmp_path / "other"
    other.mkdir()
    (other / "team").symlink_to(ROOT / "team")
    for script in ("start.sh", "start_penalty.sh", "kill.sh"):
        shutil.copy(ROOT / script, copy)
    shutil.copy(ROOT / "kill.sh", other)
    environment = os.environ | {"HOME": "/dev/null", "XDG_CACHE_HOME": "", "ELEVEN_PYTHON": sys.executable}

    async def call(script, *arguments):
        done = await trio.run_process([script, *arguments], cwd="/", env=environment, capture_stdout=True)
        return done.stdout.decode()

    for script, numbers in (("start.sh", range(1, 12)), ("start_penalty.sh", [1, 11])):
        server = await nursery.start(ScriptedServer().run)
        try:
            log = Path((await call(copy / script, "127.0.0.1", str(server.port))).partition("log is ")[2].strip())
            await until(lambda log=log: "team on the field" in log.read_text(), 300)
            await call(other / "kill.sh")
            await play(server, 5)
            assert list(server.on_field) == list(numbers)
        finally:
            await call(copy / "kill.sh")
        assert "Compiling" not in log.read_text()
        assert len(player_processes(log.read_text())) == len(numbers)
        assert not any(map(is_alive, player_processes(log.read_text())))
    shutil.rmtree(log.parent)


def test_a_headless_match_writes_json_alone(tmp_path):
    log = tmp_path / "match.log"
    result = json.loads(
        eleven("play", "--headless", "--opponent=none", "--duration=0.5", "--json", "--log", log).stdout
    )
    assert (result["score"], result["game_seconds"]) == ([0, 0], pytest.approx(0.5, abs=0.03))
    assert result["wall_seconds"] > 0
    assert max(line.count("naobody") for line in log.read_text().splitlines()) == 11


def test_the_opponent_is_a_copy_that_follows_reloads_or_another_team_that_does_not(tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {marking: none}")
    ours = load_config(tmp_path)
    opponents = [load_opponent(who, ours) for who in ("self", "Shipped", str(tmp_path))]
    assert [(each.current.file.tactics.marking == "none", each.reloads) for each in opponents] == [
        (True, True),
        (False, False),
        (True, False),
    ]
    assert {each.current.name for each in opponents} == {"Opponent"}
    with pytest.raises(UserError, match="takes self, shipped, none or a team"):
        load_opponent("shiped", ours)


def test_a_headless_match_outlives_a_tactic_that_hangs_and_is_recorded(tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {module: stuck.py}")
    (tmp_path / "stuck.py").write_text(TACTIC.format("while True: pass"))
    result = eleven(
        "play", "--headless", "--opponent=none", "--duration=0.5", "--config", tmp_path, "--record", tmp_path
    )
    assert result.stderr.count("stuck.py, line 4: Hang") == 1
    recording = Recording(tmp_path)  # with no sockets it has no exchanges
    assert recording.end >= 3.5  # the line-up and the match
    assert {each.number for each in recording.read(Snapshot, recording.end - 0.4)} == set(range(1, 12))


def test_a_live_match_has_eleven_against_eleven(tmp_path):
    result = eleven("play", "--duration=0.5", "--json", "--no-browser", "--log", tmp_path / "match.log")
    assert json.loads(result.stdout)["game_seconds"] >= 0.5
    assert "warning" not in result.stderr
    assert "Watch the match at http://127.0.0.1:" in result.stderr
    assert max(line.count("naobody") for line in (tmp_path / "match.log").read_text().splitlines()) == 22
