"""The wheel, installed far from the checkout, among other people's packages of the same names as ours."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from eleven._import_paths import PACKAGES

ROOT = Path(__file__).parents[1]
RELEASED_IMPORTS = """
from agents.motion.requests import Play
from agents.neural.signature import Signature
from arena.simulation import Simulation
from comms.action import Action
from lab.camera.api import CameraPose, RealitySim, follow
from lab.learning.starts import standing
from lab.learning.task import Task
from lab.optimiser.space import keyframe_knobs
from lab.optimiser.task import Stage, Task
from soccer.nao import Joint
import soccer.nao, eleven.api
assert Signature is eleven.api.Signature and soccer.nao.Joint is Joint
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    (path,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path_factory.mktemp("dist")), versions=["standard"])
    return zipfile.ZipFile(path)


@pytest.fixture
def python(wheel, tmp_path):
    """`python(*arguments)` runs in `tmp_path`, with the wheel, this environment's libraries and a foreign `agents`."""
    venv.create(folder := tmp_path / "venv", symlinks=True)
    (site,) = folder.glob("lib/*/site-packages")
    wheel.extractall(site)
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    (site / "agents").mkdir()
    (site / "agents/__init__.py").write_text("OWNER = 'another project'")
    (tmp_path / "strategy.py").write_text("OWNER = 'the user'")
    environment = {"ELEVEN_CACHE": str(ROOT / "basics/.kernel_cache"), **os.environ, "PYTHONPATH": str(tmp_path)}

    def run(*arguments):
        command = [folder / "bin/python", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done

    run.site = site
    return run


def test_it_writes_only_names_that_begin_with_eleven(wheel):
    names = wheel.namelist()
    assert [name for name in names if not name.startswith("eleven") or re.search(r"__pycache__|/\.", name)] == []
    assert {"eleven/py.typed", "eleven/_packages/config/team.yaml", "eleven/_packages/soccer/nao.json"} <= set(names)
    assert {"eleven/_packages/start.sh", "eleven/_packages/team/tournament.sh"} <= set(names)  # for `eleven pack`


def test_no_source_spells_out_a_module_s_name_which_the_wheel_would_change():
    sources = [path for package in (*PACKAGES, "eleven") for path in ROOT.glob(f"{package}/**/*.py")]
    paths = [path.relative_to(ROOT).with_suffix("").parts for path in sources]
    modules = {".".join(parts) for parts in paths if parts[0] in PACKAGES and len(parts) > 2}
    spelt = [
        (path.name, name)
        for path in sources
        for name in re.findall(r'"([\w.]+\.[\w{]+)[}"]', path.read_text())
        if name in modules or ("{" in name and name.partition(".")[0] in PACKAGES)
    ]
    assert spelt == []


def test_others_keep_their_names_and_the_released_import_paths_work_even_so(python):
    theirs = "import agents, strategy; assert (agents.OWNER, strategy.OWNER) == ('another project', 'the user')"
    python("-c", RELEASED_IMPORTS + theirs)


def test_with_nobody_in_the_way_the_short_names_are_ours(python):
    shutil.rmtree(python.site / "agents")
    python("-c", "import agents.motion.requests as r, agents; assert agents.motion.requests is r and agents.__file__")


def test_a_tactic_plays_in_a_league_on_a_dask_worker_and_in_child_processes(python, tmp_path):
    python("-m", "eleven", "init", "team")
    (tmp_path / "team/team.yaml").write_text("tactics: {module: shadow.py}")
    note = f"import os, strategy\nprint(os.getpid(), strategy.OWNER, file=open({str(tmp_path / 'loaded')!r}, 'a'))"
    (tmp_path / "team/shadow.py").write_text((ROOT / "examples/shadow.py").read_text() + note)
    live = python("-m", "eleven", "play", "--config=team", "--opponent=none", "--duration=0.2", "--no-browser")
    assert "Watch the match at http" in live.stderr
    assert "warning" not in live.stderr
    league = {"games": 1, "duration": 0.5, "players": 2, "teams": {"mine": {"config": "team"}, "shipped": {}}}
    (tmp_path / "league.yaml").write_text(json.dumps(league))
    python("-m", "eleven", "league", "league.yaml", "--workers=1")
    loads = set((tmp_path / "loaded").read_text().splitlines())
    assert len(loads) >= 3  # the live match, the league's check, and its match
    assert all(load.endswith(" the user") for load in loads)
