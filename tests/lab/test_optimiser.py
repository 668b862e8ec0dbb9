"""`eleven optimise`, on real episodes, with separate worker processes and real kills."""

import dataclasses
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from distributed import LocalCluster

from agents.nao.motion.library import load_motion
from basics.errors import UserError
from lab.optimiser import checkpoint
from lab.optimiser.evaluation import Work, evaluator
from lab.optimiser.run import Options, optimise
from lab.optimiser.space import apply
from lab.optimiser.stages import MotionSearch
from lab.optimiser.task import find_task, task_names
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial
from tests.lab.test_server_rig import listening

# A user's task: turn the head to 60 degrees left and 20 up. Each episode leaves its process's id behind.
TASK = """
import math, os, pathlib
from agents.motion.requests import Play
from lab.optimiser.space import keyframe_knobs
from lab.optimiser.task import Stage, Task

def episode(trial):
    pathlib.Path({folder!r}, f"{{os.getpid()}}.pid").touch()
    for _ in range(15):
        trial.move(Play("block"))
    yaw, pitch = map(math.degrees, trial.body.joints[:2])
    return math.hypot(yaw - 60, pitch - 20)

TASK = Task((Stage(lambda motions: keyframe_knobs(motions, "block"), episode),), episodes=1)
"""
NOD = """
version: 1
kind: keyframes
frames: [{seconds: 0.1, angles_deg: {neck_yaw: 0, neck_pitch: 0}}, {seconds: 1}]
"""


@pytest.fixture
def command(tmp_path):
    (tmp_path / "look.py").write_text(TASK.format(folder=str(tmp_path)))
    (tmp_path / "nod.yaml").write_text(NOD)
    arguments = (
        f"optimise {tmp_path}/look.py --from {tmp_path}/nod.yaml --out {tmp_path}/run --population 8 --retests 2"
    )
    return [sys.executable, "-m", "eleven", *arguments.split(), "--json"]


def started(stack, arguments, **options):
    process = stack.enter_context(subprocess.Popen(arguments, **options))
    stack.callback(process.kill)
    return process


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def generations(folder):
    state = checkpoint.load(folder / "run", MotionSearch)
    return state.history if state else ()


def winner_cost_here(folder, generations, workers):
    """What `command` finds when it is run in this process, which saves starting another."""
    options = Options(
        str(folder / "look.py"), 1, folder / f"with-{workers}-workers", start=folder / "nod.yaml",
        generations=generations, population=8, retests=2, workers=workers,
    )  # fmt: skip
    return optimise(options).winner_cost


def test_a_killed_search_goes_on_and_its_winner_plays_unedited(command, tmp_path):
    with ExitStack() as stack:
        first = started(stack, [*command, "--workers", "0", "--generations", "100000"])
        wait_for(lambda: len(generations(tmp_path)) >= 3)
        first.kill()
    before = generations(tmp_path)
    total = len(before) + 40
    result = json.loads(subprocess.check_output([*command, "--workers", "0", "--generations", str(total)]))
    assert generations(tmp_path)[: len(before)] == before
    assert len(generations(tmp_path)) == total
    assert result["start_cost"] > 50
    assert result["winner_cost"] < 2
    assert (tmp_path / "run/convergence.png").stat().st_size > 5000
    (tmp_path / "team.yaml").write_text("motions:\n  types: {1: {block: run/block.yaml}}\n")
    assert robot_settings(tmp_path / "team.yaml", 1).motions.files["block"] == load_motion(tmp_path / "run/block.yaml")


def test_a_lost_workers_episodes_are_redone(command, tmp_path, free_port):
    address, quiet = f"tcp://127.0.0.1:{free_port()}", {"stderr": subprocess.DEVNULL}
    dask = [sys.executable, "-m", "dask"]
    with ExitStack() as stack:
        scheduler = ["scheduler", "--host", address, "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        started(stack, dask + scheduler, **quiet)
        worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--host", "127.0.0.1", "--no-dashboard"]
        workers = [started(stack, [*dask, *worker, "--dashboard-address", "127.0.0.1:0"], **quiet) for _ in range(2)]
        run = started(stack, [*command, "--scheduler", address, "--generations", "15"], stdout=subprocess.PIPE)
        wait_for(lambda: any((tmp_path / f"{worker.pid}.pid").exists() for worker in workers))
        os.kill(next(w.pid for w in workers if (tmp_path / f"{w.pid}.pid").exists()), signal.SIGKILL)
        assert len(generations(tmp_path)) < 15
        result = json.loads(run.communicate(timeout=180)[0])
    assert len(generations(tmp_path)) == 15
    assert {path.stem for path in tmp_path.glob("*.pid")} == {str(worker.pid) for worker in workers}
    assert result["winner_cost"] == winner_cost_here(tmp_path, 15, workers=0)


def test_local_workers_find_what_this_process_finds(command, tmp_path):
    assert winner_cost_here(tmp_path, 2, workers=2) == winner_cost_here(tmp_path, 2, workers=0)
    assert len(list(tmp_path.glob("*.pid"))) > 1


def test_costs_depend_neither_on_threads_nor_on_what_ran_before():
    settings = robot_settings(None, 1)
    work, knobs = Work("kick", None, 0, settings, (1, 2)), find_task("kick", None).stages[0].knobs(settings.motions)
    candidates = [apply(settings.motions, knobs, np.full(len(knobs), turn / 10))[0] for turn in range(8)]
    with evaluator(1, None, 0, None) as evaluate:
        alone = evaluate(work, candidates)
    quiet = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=4, processes=False, **quiet) as threaded,
        evaluator(1, None, None, threaded.scheduler_address) as evaluate,
    ):
        assert evaluate(work, candidates[::-1]) == alone[::-1]


@pytest.fixture
def begun(command, tmp_path):
    """The options of a search that has run for one generation."""
    options = Options(
        str(tmp_path / "look.py"), 1, tmp_path / "run", "first", start=tmp_path / "nod.yaml", generations=1,
        population=4, retests=1, workers=0,
    )  # fmt: skip
    optimise(options)
    return dataclasses.replace(options, generations=2)


def test_a_resumed_search_refuses_changed_inputs_and_names_them(begun, tmp_path):
    (tmp_path / "longer.yaml").write_text(NOD.replace("{seconds: 1}", "{seconds: 1}, {seconds: 1}"))
    (tmp_path / "team.yaml").write_text("motions: {types: {1: {dive: nod.yaml}}}")
    before = (tmp_path / "run/checkpoint.json").read_text()
    for change, told in [
        ({"start": tmp_path / "longer.yaml"}, r"--from.+frames had 2 entries and now has 3"),
        ({"start": None}, 'the start was "--from" and is now "team.yaml"'),
        ({"only": ("seconds",)}, r'--only was not given and is now \["seconds"\]'),
        ({"seed": 2}, "--seed was 1 and is now 2"),
        ({"robot_type": 2}, "--type was 1 and is now 2"),
        ({"spread": 0.5, "episodes": 3}, "--episodes was 1 and is now 3; --spread was 1.0 and is now 0.5"),
        ({"engine": "parametric"}, '--engine was "zmp"'),
        ({"config": tmp_path / "team.yaml"}, "motions.dive has changed"),
        ({"task": "block"}, 'the task was "look.py" and is now "block"'),
    ]:
        with pytest.raises(UserError, match=told):
            optimise(dataclasses.replace(begun, **change))
    (tmp_path / "look.py").write_text((tmp_path / "look.py").read_text().replace("60", "50"))
    with pytest.raises(UserError, match="the task's file has changed"):
        optimise(begun)
    assert (tmp_path / "run/checkpoint.json").read_text() == before


def test_a_search_goes_on_after_its_winner_was_fielded(tmp_path):
    options = Options("Block", 1, tmp_path / "run", "a", generations=1, population=4, retests=1, workers=0)
    optimise(options)
    (tmp_path / "team.yaml").write_text("motions: {types: {1: {block: run/block.yaml}}}")
    optimise(dataclasses.replace(options, task="block", config=tmp_path / "team.yaml", generations=2, retests=2))
    assert len(generations(tmp_path)) == 2


def test_a_checkpoint_of_version_1_resumes(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "data/version1/optimise", tmp_path / "run")
    before = generations(tmp_path)
    options = Options("block", 1, tmp_path / "run", generations=3, population=4, retests=1, workers=0)
    with pytest.raises(UserError, match="--only"):
        optimise(dataclasses.replace(options, only=("seconds",)))
    optimise(options)
    assert generations(tmp_path)[:-1] == before


def test_a_search_outlives_a_restart_of_its_server(command, tmp_path, free_port):
    agents, monitors = free_port(), free_port()
    arena = f"-m eleven arena --sync --fast --agent-port {agents} --monitor-port {monitors}"
    with ExitStack() as stack:
        first = started(stack, [sys.executable, *arena.split()], stderr=subprocess.DEVNULL)
        wait_for(lambda: listening(monitors))
        search = [*command, "--server", f"127.0.0.1:{agents}:{monitors}", "--generations", "4"]
        run = started(stack, search, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        wait_for(lambda: generations(tmp_path))
        first.kill()
        first.wait()
        started(stack, [sys.executable, *arena.split()], stderr=subprocess.DEVNULL)
        assert b"come back" in run.communicate(timeout=180)[1]
    assert (run.returncode, len(generations(tmp_path))) == (0, 4)


def test_a_failing_episode_names_its_line(begun, tmp_path):
    (tmp_path / "look.py").write_text((tmp_path / "look.py").read_text().replace("range(15)", "range(1 // 0)"))
    with pytest.raises(UserError, match=r"look.py, line 9: ZeroDivisionError"):
        optimise(dataclasses.replace(begun, out=tmp_path / "other"))


@pytest.mark.parametrize("name", task_names())
def test_every_task_prefers_the_shipped_motion_to_a_scrambled_one(name):
    settings, random = (
        robot_settings(None, 3 if name in ("dive", "block", "get-up-side") else 1),
        np.random.default_rng(1),
    )
    rig, stage = ArenaRig(settings.robot_type), find_task(name, None).stages[0]
    knobs = stage.knobs(settings.motions)
    scrambled = [apply(settings.motions, knobs, random.normal(0, 6, len(knobs)))[0] for _ in range(4)]
    costs = [
        sum(stage.episode(Trial(rig, dataclasses.replace(settings, motions=m), seed)) for seed, m in enumerate(motions))
        for motions in ([settings.motions] * 4, scrambled)
    ]
    assert costs[0] < costs[1]


def test_alternation_changes_stability_first_and_speed_second(tmp_path):
    sprints = [robot_settings(None, 1).motions.walk.sprint]
    for total in (8, 9):
        optimise(Options("alternate", 1, tmp_path, generations=total, population=4, episodes=1, retests=1, workers=0))
        sprints.append(load_motion(tmp_path / "zmp-walk.yaml").sprint)
    changed = [{name for name, value in new if value != getattr(old, name)} for old, new in pairwise(sprints)]
    assert "lift" in changed[0]
    assert not changed[0] & {"max_forward", "acceleration"}
    assert changed[1] == {"max_forward", "acceleration"}


def test_wrong_tasks_and_checkpoints_are_named(tmp_path):
    (tmp_path / "empty.py").write_text("x = 1")
    with pytest.raises(UserError, match=r"no task 'fly'.+Choose from alternate"):
        optimise(Options("fly", 1, tmp_path))
    with pytest.raises(UserError, match="must define TASK"):
        optimise(Options(str(tmp_path / "empty.py"), 1, tmp_path))
    for text, problem in (("{", "not a checkpoint"), ('{"version": 2}', "newer Eleven")):
        (tmp_path / "checkpoint.json").write_text(text)
        with pytest.raises(UserError, match=problem):
            optimise(Options("sprint", 1, tmp_path))
