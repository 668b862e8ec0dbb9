import json
import re
import shutil
from contextlib import closing
from pathlib import Path
from random import Random

import numpy as np
import pytest
import torch
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode
from gymnasium.wrappers import vector as wrappers
from typer.testing import CliRunner

from agents.motion.requests import RunTo
from agents.nao.body.model import BodyModel
from agents.nao.motion.joint_control import JointControl
from agents.nao.skills.measured import Measured
from agents.nao.skills.run import RUN, Run
from agents.nao.skills.stride import DECISION_CYCLES, step_primitive
from agents.nao.skills.strike import STRIKE
from agents.neural.loading import load_network
from arena.physics.world import World
from arena.sensors import Sensors
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from comms.percept import GameState
from comms.simspark.percept import Percept
from eleven.commands.train import app
from lab.learning import checkpoint
from lab.learning.environments import SkillEnv, SkillVectorEnv
from lab.learning.ppo import Learner
from lab.learning.robots import Robots
from lab.learning.run_task import RunTask
from lab.learning.skills import find_task
from lab.learning.starts import standing
from lab.rig.arena import ArenaRig
from lab.rig.trial import Trial
from soccer.geometry import Point
from soccer.nao import Joint, robot_model
from soccer.play_modes import PlayMode
from team.settings.config import load_config

SHIPPED_RUN = SHIPPED_CONFIG / "policies" / "run-type1.onnx"


@pytest.fixture
def balance(tmp_path):
    """The manual's example."""
    manual = (Path(__file__).parents[2] / "docs" / "learning.md").read_text()
    path = tmp_path / "balance.py"
    path.write_text(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0])
    return str(path)


def train(*arguments):
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    return json.loads(result.stdout)


@pytest.mark.filterwarnings("error", "ignore:.*alternative render modes")
def test_environments_pass_gymnasiums_checker(balance):
    check_env(SkillEnv(RunTask))
    check_env(SkillEnv(find_task(balance), 4))


def test_a_batch_senses_what_a_player_on_the_arena_does():
    robots, world, control, body_model = Robots(2, 4), World(), JointControl(4), BodyModel(4)
    slot = world.add_robot(4)
    world.place_robot(slot, (0.0, 0.0, robot_model(4).standing_height), 0.0)
    world.place_ball((5.0, 5.0, 0.04))
    sensors, joints = Sensors(Random(0)), np.zeros(24)
    for cycle in range(40):
        targets = step_primitive(4)["standing"] * (cycle / 30)
        robots.cycle(np.tile(targets, (2, 1)))
        speeds = control.speeds(joints, targets[0])
        world.step()
        (feeling,) = sensors.feel(world, np.array([slot]))
        world.command(slot, speeds.round(4))
        body = body_model.update(Percept(0.0, GameState(0.0, PlayMode.PLAY_ON, 0, 0), None, *feeling, None, ()))
        joints = body.joints
        for own, other in zip(robots.senses.body(1), body, strict=True):
            assert own == pytest.approx(other, abs=1e-9)


def test_a_placed_ball_can_be_knocked_away():
    robots, both = Robots(2, 1), np.arange(2)
    robots.copy(both, standing(1), np.zeros(2, int))
    robots.place_ball(both, np.array([[0.15, 0.055], [3.0, 0.0]]))
    targets = robots.senses.joints.copy()
    targets[:, Joint.LEFT_HIP_PITCH : Joint.LEFT_ANKLE_PITCH] += 0.5, 0.8
    for _ in range(40):
        robots.cycle(targets)
    assert np.hypot(*(robots.ball["position"][0, :2] - (0.15, 0.055))) > 0.05
    assert robots.ball["position"][1, :2] == pytest.approx((3.0, 0.0))
    assert robots.failed.all()


def test_the_task_and_the_players_skill_move_a_robot_alike(monkeypatch):
    monkeypatch.setattr("lab.learning.run_task._LATE_REPLY", np.inf)
    monkeypatch.setattr(RunTask, "relay_share", 0.0)
    environment, policy, first = SkillVectorEnv(RunTask, 1), load_network(SHIPPED_RUN, RUN), np.zeros(1, int)
    environment.reset(seed=3)
    task, twin, run = environment.task, Robots(1, 1), Run(1, policy)
    task._speed[:] = 0.0
    twin.copy(first, task.robots, first)
    angles = task._angles.copy()
    start = np.flatnonzero((task._starts.angles == angles).all(axis=1))[0]
    run.start(angles[0], int(task._starts.swing_feet[start]), *task._starts.velocities[start])
    for _ in range(8):
        task.step(policy(task.observe()))
        for _ in range(DECISION_CYCLES):
            body = twin.senses.body(0)
            run.step(None, body, angles[0])
            twin.cycle(angles)
        assert angles == pytest.approx(task._angles, abs=1e-6)


def test_the_vector_form_can_begin_again_in_the_step_that_ends_an_episode(balance):
    task = type("Short", (find_task(balance),), {"episode_steps": 3})
    environment = SkillVectorEnv(task, 4, autoreset_mode=AutoresetMode.SAME_STEP)
    first, _ = environment.reset(seed=1)
    steps = [environment.step(np.ones((4, 1), np.float32)) for _ in range(3)]
    assert [step[3].tolist() for step in steps] == [[False] * 4, [False] * 4, [True] * 4]
    assert steps[2][0] == pytest.approx(first)
    assert steps[2][4]["final_obs"] != pytest.approx(first)
    with pytest.raises(ValueError, match="finite"):
        environment.step(np.full((4, 1), np.nan))


def test_gymnasiums_wrappers_accept_the_vector_form(balance):
    task = type("Short", (find_task(balance),), {"episode_steps": 3})
    environment = wrappers.RecordEpisodeStatistics(SkillVectorEnv(task, 4))
    environment = wrappers.NormalizeReward(wrappers.NormalizeObservation(wrappers.ClipAction(environment)))
    environment.reset(seed=1)
    steps = [environment.step(np.zeros((4, 1), np.float32)) for _ in range(7)]
    assert [step[3].all() for step in steps] == [False, False, True, False, False, False, True]
    assert steps[3][1].tolist() == [0.0] * 4
    assert steps[6][4]["episode"]["l"].tolist() == [3] * 4


def test_a_rival_stands_still_until_a_robot_falls_against_it():
    robots, both, model = Robots(2, 1), np.arange(2), standing(1)
    robots.copy(both, model, np.zeros(2, int))
    robots.place_rival(both, model, np.array([[0.25, 0.0], [3.0, 0.0]]))
    robots.push(both, np.array([[0.8, 0.0]] * 2))
    for _ in range(25):
        robots.cycle(np.tile(model.senses.joints, (2, 1)))
    blocked, free = robots.torso["position"][:, 0]
    assert blocked < free - 0.02
    assert robots._hidden.bodies["position"][1, 26, :2].tolist() == [3.0, 0.0]


def test_the_workers_do_not_change_what_is_learned(tmp_path):
    results = [train("run", "--out", tmp_path / str(n), "--robots", 7, "--steps", 600, "--workers", n) for n in (1, 3)]
    assert len({Path(result["network"]).read_bytes() for result in results}) == 1


@pytest.mark.parametrize("change", [("--seed", 2), ("--robots", 3), ("--set", "exploration=0.1")])
def test_a_training_does_not_resume_with_other_inputs(tmp_path, balance, change):
    train(balance, "--out", tmp_path, "--robots", 2, "--steps", 1)
    with pytest.raises(UserError, match=change[0]):
        train(balance, "--out", tmp_path, "--robots", 2, "--steps", 100, *change)


@pytest.mark.parametrize(
    ("setting", "reason"), [("speed=1", "It has discount"), ("trace=0,9", "NAME=NUMBER"), ("trace=2", "at most 1")]
)
def test_a_bad_setting_is_explained(tmp_path, balance, setting, reason):
    with pytest.raises(UserError, match=reason):
        train(balance, "--out", tmp_path, "--set", setting)


def test_a_checkpoint_of_version_1_resumes_with_its_weights(tmp_path, balance):
    stored = Path(__file__).parents[1] / "data" / "version1" / "training"
    shutil.copy(stored / checkpoint.FILE_NAME, tmp_path)
    signature = find_task(balance).signature
    reopened = load_network(Path(train(balance, "--out", tmp_path, "--steps", 1)["network"]), signature)
    assert reopened.parameters == load_network(stored / "balance-type1.onnx", signature).parameters
    assert train(balance, "--out", tmp_path, "--robots", 2, "--steps", 128)["figures"]["steps"] == 128


def test_training_lowers_the_loss_resumes_and_exports_a_run_that_plays(tmp_path):
    train("run", "--out", tmp_path, "--robots", 32, "--steps", 4096)
    earlier = checkpoint.load(tmp_path / checkpoint.FILE_NAME)[0].history
    result = train("run", "--out", tmp_path, "--robots", 32, "--steps", 12288)
    history = checkpoint.load(tmp_path / checkpoint.FILE_NAME)[0].history
    assert history[:4] == earlier
    assert [each["steps"] for each in history] == list(range(1024, 12289, 1024))
    assert np.mean([each["value loss"] for each in history[-3:]]) < 0.7 * history[0]["value loss"]
    assert Path(result["curves"]).read_bytes().startswith(b"\x89PNG")

    (tmp_path / "team.yaml").write_text("networks: {run: {1: run-type1.onnx}}")
    with closing(ArenaRig(1)) as rig:
        trial = Trial(rig, load_config(tmp_path).player(11), 1)
        trial.settle()
        loads = []
        for _ in range(32):
            trial.move(RunTo(Point(5.0, 0.0)))
            loads.append(trial.body.foot_loads)
    assert trial.motion.running
    assert not trial.fallen
    assert np.min(loads, axis=0).tolist() == [0.0, 0.0]  # it has lifted each foot


def test_training_continues_from_a_shipped_policy_of_another_type(tmp_path):
    result = train("run", "--type", 0, "--from", SHIPPED_RUN, "--out", tmp_path, "--robots", 4, "--steps", 1)
    before, after = load_network(SHIPPED_RUN, RUN), load_network(Path(result["network"]), RUN, 0)
    assert after.parameters == before.parameters  # the critic learns first
    assert 1.0 < Measured.of(after).run_speed < 4.0


def test_the_export_equals_pytorchs_actor(balance):
    task = find_task(balance)
    learner = Learner(SkillVectorEnv(task, 16), [16], 1)
    untrained = learner.export({})
    learner.learn_round(0.02)
    rows = np.random.default_rng(0).normal(size=(9, 4)).astype(np.float32)
    assert learner.export({}).parameters != untrained.parameters
    assert learner.export({})(rows) == pytest.approx(
        learner.policy.actor(torch.tensor(rows)).numpy(force=True), abs=1e-5
    )


def test_a_folder_that_holds_something_else_is_left_alone(tmp_path, balance):
    train(balance, "--out", tmp_path, "--robots", 2, "--steps", 1)
    saved = (tmp_path / checkpoint.FILE_NAME).read_bytes()
    with pytest.raises(UserError, match="holds balance for type 1"):
        train("run", "--out", tmp_path)
    with pytest.raises(UserError, match="did not begin --from"):
        train(balance, "--out", tmp_path, "--from", tmp_path / "balance-type1.onnx")
    Path(balance).write_text(Path(balance).read_text().replace("outputs=1", "outputs=2"))
    with pytest.raises(UserError, match="task's file"):
        train(balance, "--out", tmp_path, "--robots", 2)
    with pytest.raises(UserError, match="other sizes"):
        train(balance, "--out", tmp_path / "new", "--from", tmp_path / checkpoint.FILE_NAME)
    assert (tmp_path / checkpoint.FILE_NAME).read_bytes() == saved
    (tmp_path / checkpoint.FILE_NAME).write_bytes(saved[:1000])
    with pytest.raises(UserError, match="is not a checkpoint"):
        train(balance, "--out", tmp_path)
    np.savez(tmp_path / checkpoint.FILE_NAME, state=np.frombuffer(b'{"version": 3}', np.uint8))
    with pytest.raises(UserError, match="newer Eleven"):
        train(balance, "--out", tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("TASK = Balance", "", "must set TASK"),
        ("def observe", "def look", "must define"),
        ("Joint.LEFT_ANKLE_PITCH", "Joint.HEEL", "line 9: AttributeError"),
        ("inputs=4", "inputs=5", "declares 5 inputs"),
    ],
)
def test_a_faulty_task_file_is_explained(tmp_path, balance, old, new, reason):
    Path(balance).write_text(Path(balance).read_text().replace(old, new))
    with pytest.raises(UserError, match=reason):
        train(balance, "--out", tmp_path, "--steps", 1)


def test_the_strike_begins_as_the_run_that_it_builds_on(tmp_path):
    result = train("strike", "--from", SHIPPED_RUN, "--out", tmp_path, "--robots", 4, "--steps", 1)
    rows = np.random.default_rng(0).normal(size=(5, STRIKE.inputs))
    strike, run = load_network(Path(result["network"]), STRIKE, 1), load_network(SHIPPED_RUN, RUN)
    assert strike(rows) == pytest.approx(run(rows[:, : RUN.inputs]), abs=1e-4)


def test_a_training_from_another_s_checkpoint_explores_as_much_as_it_is_told(tmp_path, balance):
    small = "--robots", 2, "--steps", 64
    train(balance, "--out", tmp_path / "calm", *small, "--set", "exploration=0.01")
    start = tmp_path / "calm" / checkpoint.FILE_NAME
    result = train(balance, "--out", tmp_path / "bold", *small, "--from", start, "--set", "exploration=0.2")
    assert result["figures"]["exploration"] == pytest.approx(0.2, rel=0.05)
