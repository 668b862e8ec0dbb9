"""What start.sh tells of a team that cannot play."""

import os
import shutil
import sys
from pathlib import Path

import pytest
import trio

from basics.shipped import ROOT
from tests.team.running_team import shipped_config
from tests.team.scripted_server import ScriptedServer


@pytest.mark.parametrize(
    ("tactic", "cause"),
    [
        ("import time; time.sleep(3); import no_such_library", "No module named 'no_such_library'"),
        ("from eleven.api import Tactic as TACTIC", "refused `init` for player 2"),
    ],
    ids=["a tactic that fails after a while", "a later player that is refused"],
)
async def test_start_sh_fails_with_the_cause_when_the_team_cannot_play(nursery, tmp_path, tactic, cause):
    shipped_config()
    (tmp_path / "team.yaml").write_text("tactics: {module: mine.py}")
    (tmp_path / "mine.py").write_text(tactic)
    server = await nursery.start(ScriptedServer(refuse=[2]).run)
    command = [ROOT / "start.sh", "127.0.0.1", str(server.port), "--config", "."]
    environment = os.environ | {"ELEVEN_PYTHON": sys.executable}
    done = await trio.run_process(command, cwd=tmp_path, env=environment, capture_stderr=True, check=False)
    assert done.returncode == 1
    assert cause in done.stderr.decode()
    Path(done.stderr.decode().partition("log is ")[2].strip()).unlink()


async def test_start_sh_names_a_colon_in_its_path_as_the_cause(tmp_path):
    (copy := tmp_path / "round 1: us").mkdir()
    shutil.copy(ROOT / "start.sh", copy)
    (copy / "team").symlink_to(ROOT / "team")
    done = await trio.run_process([copy / "start.sh", "127.0.0.1"], capture_stderr=True, check=False)
    assert done.returncode == 1
    assert "that path has a colon" in done.stderr.decode()
