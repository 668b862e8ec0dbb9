"""`eleven optimise`, on real episodes, with separate worker processes and real kills."""

import dataclasses
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from itertools import pairwise

import numpy as np
import pytest

from agents.nao.motion.library import load_motion
from basics.errors import UserError
from lab.optimiser import checkpoint
from lab.optimiser.run import Options, optimise
from lab.optimiser.space import apply
from lab.optimiser.task import find_task, task_names
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial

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
    state = checkpoint.load(folder / "run")
    return state.history if state else ()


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
        run = started(stack, [*command, "--scheduler", address, "--generations", "40"], stdout=subprocess.PIPE)
        wait_for(lambda: any((tmp_path / f"{worker.pid}.pid").exists() for worker in workers))
        os.kill(next(w.pid for w in workers if (tmp_path / f"{w.pid}.pid").exists()), signal.SIGKILL)
        assert len(generations(tmp_path)) < 40
        result = json.loads(run.communicate(timeout=180)[0])
    assert len(generations(tmp_path)) == 40
    assert result["winner_cost"] < 2
    assert {path.stem for path in tmp_path.glob("*.pid")} == {str(worker.pid) for worker in workers}


def test_local_workers_find_what_this_process_finds(command, tmp_path):
    results = [
        json.loads(
            subprocess.check_output([*command, "--workers", n, "--generations", "2", "--out", f"{tmp_path}/{n}"])
        )
        for n in "02"
    ]
    assert results[0]["winner_cost"] == results[1]["winner_cost"]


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
