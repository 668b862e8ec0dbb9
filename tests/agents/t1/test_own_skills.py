"""A user's `Skill` in the whole T1 player, in the server's physics: performed, and in place of the team's own."""

import importlib.util
import math
import shutil
from pathlib import Path

import numpy as np
import pytest

from agents.intents import GoTo, Perform, Stand, StrikeBall
from agents.neural.network import Activation, Layer, Network
from agents.t1.motion.posture import FIRM, STANCE, SUPPLE
from basics.shipped import SHIPPED_CONFIG
from eleven.api import Point, Pose, T1Joint
from eleven.learning import SkillVectorEnv, T1Task
from lab.learning.onnx_writer import write_onnx
from lab.skills.attempts import robot_of
from lab.skills.grounds import open_ground
from lab.skills.solo import Solo
from team.settings.config import load_config

WALKS = Path(__file__).parents[3] / "examples/walks"
POLICIES = SHIPPED_CONFIG / "mujoco/policies"
KNEE = T1Joint.LEFT_KNEE

WAVE = """
from eleven.api import Gains, Signature, Skill, T1Joint

class Wave(Skill):
    file = "wave.onnx"
    signature = Signature("wave", inputs=3, outputs=1, platform="mujoco")
    replaces = {replaces!r}
    gains = {gains}

    def start(self, senses):
        self.pose = senses.targets.copy()

    def observe(self, senses):
        return senses.up

    def act(self, senses, outputs):
        targets = self.pose.copy()
        targets[..., T1Joint.LEFT_ARM_TWIST] = outputs[..., 0]
        return targets

SKILL = Wave
"""


def write_constant_network(path, inputs, outputs):
    layer = Layer(np.zeros((len(outputs), inputs)), np.array(outputs, float), Activation.Identity)
    write_onnx(Network.of([layer], {}), path)


def write_wave(folder, replaces=None, gains="Gains(211.0, 1.5)"):
    write_constant_network(folder / "wave.onnx", 3, [-0.7])
    (folder / "wave.py").write_text(WAVE.format(replaces=replaces, gains=gains))
    return folder / "wave.py"


def skill_in(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module.SKILL


def player_with(module, ball=(0.0, 8.0), seed=1):
    """Return a robot on the centre spot. `sent` has every motor's target, stiffness and damping in each cycle."""
    team_yaml = module.parent / "team.yaml"
    team_yaml.write_text(f"platform: mujoco\ntactics: {{module: {module.name}}}\n")
    settings = robot_of(load_config(team_yaml), None)
    with open_ground(settings, None) as ground:
        solo = Solo(ground, settings, seed)
    solo.sent = []
    solo.watch = lambda intent, percept, action: solo.sent.append(np.array(action.motors))
    solo.begin(Pose(0.0, 0.0, 0.0), Point(*ball))
    return solo


def waves(motors):
    return motors[T1Joint.LEFT_ARM_TWIST, 0] == pytest.approx(-0.7)


@pytest.mark.parametrize("gains", ["Gains(211.0, 1.5)", "None"])
def test_a_performed_skill_plays_on_the_gains_that_it_trains_on(tmp_path, gains):
    module = write_wave(tmp_path, gains=gains)

    class WaveTask(T1Task):
        skill = skill_in(module)
        uses_ball = False

    trained = SkillVectorEnv(WaveTask, 1).task.robots.model
    solo = player_with(module)
    solo.follow_for(Perform("wave"), 0.5)
    assert solo.player.robot.body.joints[T1Joint.LEFT_ARM_TWIST] == pytest.approx(-0.7, abs=0.1)
    np.testing.assert_allclose(solo.sent[-1][:, 1:], -trained.actuator_biasprm[:, 1:3])
    assert solo.sent[-1][KNEE, 1] == (FIRM.stiffness[KNEE] if gains == "None" else 211.0)
    solo.follow_for(Stand(), 0.5)
    assert not waves(solo.sent[-1])


def test_a_skill_in_place_of_the_strike_gets_the_body_only_near_the_ball(tmp_path):
    solo = player_with(write_wave(tmp_path, "strike"), ball=Point(3.0, 0.0))
    while not waves(solo.sent[-1]) and solo.seconds < 5:
        solo.follow(StrikeBall(Point(10.0, 0.0)))
    assert solo.pose.position.distance_to(solo.ball) == pytest.approx(2.0, abs=0.15)
    assert solo.sent[-2][KNEE, 1] == SUPPLE.stiffness[KNEE]
    assert solo.sent[-1][KNEE, 1] == 211.0


def test_a_skill_in_place_of_the_get_up_gets_the_body_after_a_fall(tmp_path):
    solo = player_with(write_wave(tmp_path, "get-up"))
    assert not any(map(waves, solo.sent))
    solo.ground.tilt((0.0, 0.0, 0.2), (math.sqrt(0.5), 0.0, math.sqrt(0.5), 0.0))
    solo.follow_for(Stand(), 1.0)
    assert solo.fallen
    assert all(waves(motors) and motors[KNEE, 1] == 211.0 for motors in solo.sent[-40:])


def shipped_skill_as_a_users(folder, name, kind):
    shutil.copy(POLICIES / f"{name}.onnx", folder)
    lines = f"class Mine({kind}):", f"    file = '{name}.onnx'", f"    replaces = '{name}'", "SKILL = Mine"
    (folder / "mine.py").write_text("\n".join([f"from agents.t1.skills.shipped import {kind}", *lines]))
    return folder / "mine.py"


def test_the_class_that_trains_the_walk_runs_to_a_place_in_play(tmp_path):
    solo = player_with(shipped_skill_as_a_users(tmp_path, "walk", "WalkSkill"))
    solo.follow_for(GoTo(Point(4.0, -1.0), hurry=True), 5.0)
    assert solo.pose.position.distance_to(Point(4.0, -1.0)) < 0.5
    assert solo.sent[-1][KNEE, 1] == SUPPLE.stiffness[KNEE]  # The team's own walk would stand with firm joints by now.
    assert not solo.player.faults


@pytest.mark.parametrize(
    ("name", "inputs", "outputs", "knee"),
    [("booster_gym", 47, 12, 0.4 + 0.1), ("playground", 85, 23, 0.4 + 0.1), ("bahiart", 78, 23, 0.8 + 0.05)],
)
def test_an_adapter_plays_a_walk_of_another_trainer(tmp_path, name, inputs, outputs, knee):
    """Each trainer adds the scaled outputs to a pose of its own."""
    module = Path(shutil.copy(WALKS / f"{name}.py", tmp_path))
    write_constant_network(tmp_path / f"{name}.onnx", inputs, [0.1] * outputs)
    solo = player_with(module)
    skill = skill_in(module)
    assert not solo.player.faults
    assert solo.sent[0][KNEE, 0] == pytest.approx(knee) != STANCE[KNEE]
    np.testing.assert_allclose(solo.sent[0][:, 1], skill.gains.stiffness)
    assert solo.player.abilities.run_speed == skill.top_speeds.forward
