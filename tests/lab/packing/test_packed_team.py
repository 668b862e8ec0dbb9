"""One real pack, handed in as at a tournament. It is a MuJoCo team, whose kernels are the quickest to compile."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
import trio

from basics.errors import UserError
from lab.matches.mujoco.server import running_server
from lab.packing.proof import prove
from tests.team.running_team import is_alive
from tests.team.scripted_server import until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="packs are made on Linux")

NOBODY = 65534
TACTIC = """
from pathlib import Path
from eleven.api import Tactic

MOTTO = (Path(__file__).parent / "data/motto.txt").read_text()

class Mine(Tactic):
    def decide(self, situation, intent):
        from helper import speak
        speak(situation.number, MOTTO)
        return intent

TACTIC = Mine
"""
HELPER = """
import colorsys, os, sys

def speak(number, motto):
    if not hasattr(speak, "done"):
        speak.done = True
        print(f"player {number} of user {os.getuid()} says {motto} {colorsys.rgb_to_hsv(1, 0, 0)[1]}\\n", end="")
"""


@pytest.fixture(scope="module")
def handed_in():
    """The pack, moved to a path with spaces that any user can reach, and what `pack` printed. The original is gone."""
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch)
        top.chmod(0o755)
        (top / "mine/data").mkdir(parents=True)
        (top / "mine/team.yaml").write_text("platform: mujoco\nname: Mine\nserver: {port: 9}\ntactics: {module: t.py}")
        for name, text in {"t.py": TACTIC, "helper.py": HELPER, "data/motto.txt": "onward", "notes.txt": ""}.items():
            (top / "mine" / name).write_text(text)
        command = [sys.executable, "-m", "eleven", "pack", top / "mine", top / "out", "--json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False, umask=0o077)
        assert done.returncode == 0, done.stderr
        shutil.rmtree(top / "mine")
        yield (top / "out").rename(top / "our team"), json.loads(done.stdout)


async def call(script, *arguments):
    """As a user who can write nothing there, with no PATH and no home, and with settings that are not ours."""
    environment = {"PATH": "/none", "HOME": "/none", "PYTHONPATH": "/none", "NUMBA_CPU_NAME": "skylake"}
    user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.getuid() == 0 else {}
    options = {"cwd": "/", "env": environment, "capture_stdout": True, "capture_stderr": True, "check": False}
    return await trio.run_process([script, *map(str, arguments)], **options, **user)


def test_it_holds_the_team_and_only_the_libraries_that_playing_needs(handed_in):
    pack, printed = handed_in
    config = {path.relative_to(pack / "config").as_posix() for path in (pack / "config").rglob("*.*")}
    assert config == {"team.yaml", "t.py", "helper.py", "data/motto.txt"}
    assert (printed["team"], printed["players"], printed["default_port"]) == ("Mine", 7, 60000)
    assert {"numba", "numpy"} <= printed["libraries"].keys()
    bundled = {path.name for path in pack.glob("runtime/lib/*")}
    assert not {"scipy", "torch", "mujoco", "onnxruntime", "hypercorn"} & bundled
    assert printed["megabytes"] < 350
    assert re.search(r"Linux with glibc 2\.\d+ or later and zlib", (pack / "README.txt").read_text())


async def test_it_plays_its_own_tactic_on_the_real_server(handed_in):
    pack, _ = handed_in
    with running_server(sync=True, realtime=True) as server:
        try:
            started = await call(pack / "start_penalty.sh", server.host, server.agent_port)
            assert started.returncode == 0, started.stderr
            log = Path(started.stdout.decode().partition("log is ")[2].strip())
            await until(lambda: log.read_text().count("says onward 1.0") >= 2, 120)
        finally:
            await call(pack / "kill.sh")
    text = log.read_text()
    shutil.rmtree(log.parent)
    players = [int(pid) for pid in re.findall(r"as process (\d+)", text)]
    assert set(re.findall(r"player (\d) of user [1-9]", text)) == {"1", "7"}
    assert "ompiling" not in text
    assert len(players) >= 2
    assert not any(map(is_alive, players))


def test_the_proof_notices_a_file_that_the_tactic_misses_during_play(handed_in):
    pack, _ = handed_in
    helper = pack / "config/helper.py"
    helper.write_text("def speak(number, motto):\n    open('table.csv')")
    try:
        with pytest.raises(UserError, match=r"(?s)helper.py, line 2.*FileNotFoundError.*--include"):
            prove(pack, team_size=1)
    finally:
        helper.write_text(HELPER)
