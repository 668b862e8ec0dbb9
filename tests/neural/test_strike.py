import numpy as np
import pytest

from agents.motion.requests import Strike
from agents.nao.skills.run import Run
from agents.nao.skills.stride import DECISION_CYCLES
from basics.shipped import SHIPPED_CONFIG
from lab.learning.building import build_task
from lab.learning.nao.hand_overs import strides_of
from lab.learning.nao.run_task import RunTask
from lab.learning.nao.strike_task import StrikeTask
from lab.learning.task_settings import with_settings
from lab.learning.widening import widen
from soccer.geometry import Point
from team.settings.config import copy_shipped_config, load_config
from tests.samples import sampled
from tests.skills import attempt

STRIKERS = load_config(None).settings_by_type
NETWORKS = STRIKERS[1].networks
UNDISTURBED = {"relay_share": 0, "late_reply_seconds": 1e9}


@pytest.mark.parametrize("robot_type", STRIKERS)
@sampled(0.65)
def test_a_player_runs_round_the_ball_and_sends_it_the_way_it_was_told(robot_type, seed):
    result = attempt("strike", STRIKERS[robot_type], seed)
    assert result.outcome == "success"
    assert result.values["seconds"] < 3.0


@pytest.mark.parametrize("robot_type", STRIKERS)
@sampled(0.98, broken=0.9)
def test_a_player_that_sets_off_from_standing_strikes_without_a_fall(robot_type, seed):
    assert attempt("strike", STRIKERS[robot_type], seed).values["upright"]


@sampled(0.8)
def test_dribbling_beats_walking_without_the_ball(seed):
    assert attempt("dribble", STRIKERS[1], seed).values["speed"] > 1.12


@pytest.mark.parametrize(("first", "second"), [("run", "strike"), ("strike", "run")])
def test_one_gait_takes_over_from_the_other_in_full_stride_without_a_fall(first, second):
    task = build_task(with_settings(RunTask, UNDISTURBED), 40)
    task.walking_starts = strides_of(getattr(NETWORKS, first), task)
    network = getattr(NETWORKS, second).with_inputs(task.signature.inputs)
    fell = np.zeros((10, task.count), bool)
    for batch in fell:
        task.begin(np.arange(task.count))
        assert np.median(np.linalg.norm(task.velocity, axis=1)) > 0.8
        for _ in range(25):
            batch |= task.step(network(task.observe()).clip(-1, 1))[1]
    assert fell.mean() < 0.12


def test_the_task_and_the_players_skill_strike_alike():
    task = build_task(with_settings(StrikeTask, UNDISTURBED | {"runner_share": 0}), 1)
    robot = np.zeros(1, int)
    task.begin(robot)
    senses = task.robots.senses
    task.robots.restart_speedometers(robot, np.zeros((1, 2)))
    angles = senses.targets[0].copy()
    run = Run(1, NETWORKS.strike, NETWORKS.strike)
    run.start(angles, int(task.swing_feet[0]))
    for _ in range(8):
        outputs = NETWORKS.strike(task.observe())
        for _ in range(DECISION_CYCLES):
            ball = Point(*senses.ball[0, :2]), Point(*senses.ball_velocity[0])
            run.step(Strike(*ball, senses.kick_direction[0], senses.kick_length[0]), senses.body(0), angles)
            task.robots.cycle(task.skills.act(outputs))
            assert angles == pytest.approx(senses.targets[0], abs=1e-5)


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
