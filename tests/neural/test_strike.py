import math
from contextlib import closing

import numpy as np
import pytest

from agents.motion.requests import Strike
from agents.nao.skills.run import Run
from agents.nao.skills.stride import DECISION_CYCLES
from basics.shipped import SHIPPED_CONFIG
from lab.bench.strike import dribble, strike
from lab.learning.environments import SkillVectorEnv
from lab.learning.robots import Robots
from lab.learning.strike_task import StrikeTask
from lab.learning.widening import widen
from lab.rig.arena import ArenaRig
from soccer.geometry import Point
from team.settings.config import copy_shipped_config, load_config

STRIKERS = load_config(None).settings_by_type
NETWORKS = STRIKERS[1].networks


@pytest.mark.parametrize("robot_type", STRIKERS)
def test_a_player_runs_round_the_ball_and_sends_it_the_way_it_was_told(robot_type):
    with closing(ArenaRig(robot_type)) as rig:
        ways = np.linspace(-math.pi / 2, math.pi / 2, 9)
        seconds, lengths, errors, falls = np.array(
            [strike(rig, STRIKERS[robot_type], way, seed) for seed, way in enumerate(ways)]
        ).T
    assert np.median(seconds) < 3.0
    assert np.median(lengths) > 2.0
    assert np.median(np.abs(errors)) < 0.35
    assert falls.sum() <= 2


def test_dribbling_beats_walking_without_the_ball():
    with closing(ArenaRig(1)) as rig:
        assert np.median([dribble(rig, STRIKERS[1], seed) for seed in range(3)]) < 20 / 1.12


def test_the_task_and_the_players_skill_strike_alike(monkeypatch):
    monkeypatch.setattr("lab.learning.strike_task._LASTING", 1.0)  # so its errors stay 0
    monkeypatch.setattr("lab.learning.run_task._LATE_REPLY", np.inf)
    monkeypatch.setattr("lab.learning.run_task._BEARING_NOISE", 0.0)
    monkeypatch.setattr(StrikeTask, "relay_share", 0.0)
    environment, first = SkillVectorEnv(StrikeTask, 1), np.zeros(1, int)
    environment.reset(seed=3)
    task, twin, run = environment.task, Robots(1, 1), Run(1, NETWORKS.strike, NETWORKS.strike)
    task._serve(first)
    twin.copy(first, task.robots, first)
    angles = task._angles.copy()
    start = np.flatnonzero((task._starts.angles == angles).all(axis=1))[0]
    run.start(angles[0], int(task._starts.swing_feet[start]), *task._starts.velocities[start])
    for _ in range(8):
        x, y, speed_x, speed_y, direction, length = task._aims()[0]
        task.step(NETWORKS.strike(task.observe()))
        for _ in range(DECISION_CYCLES):
            run.step(Strike(Point(x, y), Point(speed_x, speed_y), direction, length), twin.senses.body(0), angles[0])
            twin.cycle(angles)
        assert angles == pytest.approx(task._angles, abs=1e-5)


def test_a_widened_network_answers_as_before_whatever_its_new_inputs():
    wide = widen(NETWORKS.run, 80, (200, 100))
    rows = np.random.default_rng(1).normal(size=(20, 80))
    assert [outputs for _, outputs, _ in wide.shapes] == [200, 100, 16]
    assert wide(rows) == pytest.approx(NETWORKS.run(rows[:, :61]))


def test_a_configuration_that_names_no_strike_and_has_no_such_file_takes_the_shipped_one(tmp_path):
    path = copy_shipped_config(tmp_path)
    for policy in tmp_path.glob("policies/strike-*"):
        policy.unlink()
    path.write_text("networks: {run: {1: policies/run-type1.onnx}}")
    team = load_config(path)
    assert team.player(11).networks.strike == NETWORKS.strike
    assert team.player(7).networks.strike is None  # its type does not run


def test_the_strike_can_be_turned_off():
    settings = load_config(SHIPPED_CONFIG.parent / "experiments/teams/no-strike.yaml").player(11)
    assert (settings.networks.run, settings.networks.strike) == (NETWORKS.run, None)
