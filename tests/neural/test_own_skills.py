"""A user's own `Skill` in the whole NAO player, on the arena."""

import shutil

import numpy as np
import pytest

from agents.intents import GoTo, Perform, Stand
from agents.neural.network import Activation, Layer, Network
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.learning.onnx_writer import write_onnx
from lab.skills.attempts import robot_of
from lab.skills.grounds import SimulatedGround
from lab.skills.solo import Solo
from soccer.geometry import Point, Pose
from soccer.nao import Joint
from team.settings.config import load_config
from tests.samples import sampled
from tests.skills import attempt

# The network doubles its input, so the left shoulder shows how far ahead the skill believes the ball to be.
POINTING = """
from eleven.api import Joint, Signature, Skill

class Pointing(Skill):
    file = "double.onnx"
    signature = Signature("pointing", inputs=1, outputs=1)
    {more}

    def start(self, senses):
        self.pose = senses.joints.copy()

    def observe(self, senses):
        return senses.ball[..., :1]

    def act(self, senses, outputs):
        targets = self.pose.copy()
        targets[..., [Joint.LEFT_SHOULDER_PITCH]] = -outputs
        return {answer}

SKILL = Pointing
"""
AS_OWN = """
from agents.nao.skills.shipped import {kind}

class Own({kind}):
    file = "own.onnx"
    replaces = "{part}"

SKILL = Own
"""


def robot_with(folder, source, team=""):
    write_onnx(Network.of([Layer(np.array([[2.0]]), np.zeros(1), Activation.Identity)], {}), folder / "double.onnx")
    (folder / "mine.py").write_text(source)
    (folder / "team.yaml").write_text("tactics: {module: mine.py}\n" + team)
    return robot_of(load_config(folder), None)


def pointing(folder, more="", answer="targets"):
    settings = robot_with(folder, POINTING.format(more=more, answer=answer))
    solo = Solo(SimulatedGround(settings), settings, 1)
    solo.begin(Pose(0.0, 0.0, 0.0), Point(0.5, 0.0))
    return solo


def test_a_performed_skill_moves_the_joints_by_the_ball_that_the_player_believes(tmp_path):
    solo = pointing(tmp_path)
    solo.follow_for(Perform("pointing"), 0.6)
    believed = solo.player.beliefs.ball.relative.x
    assert believed == pytest.approx(0.5, abs=0.08)
    assert solo.player.robot.body.joints[Joint.LEFT_SHOULDER_PITCH] == pytest.approx(-2 * believed, abs=0.05)
    solo.follow_for(Stand(), 0.6)
    assert solo.player.robot.body.joints[Joint.LEFT_SHOULDER_PITCH] < -1.4
    assert solo.player.faults == []


@pytest.mark.parametrize("answer", ["targets[:3]", "targets * float('nan')", "1 / 0", "None"])
def test_a_skill_that_fails_is_named_once_and_the_team_s_own_takes_its_place(tmp_path, answer):
    solo = pointing(tmp_path, 'replaces = "run"', answer)
    solo.follow_for(GoTo(Point(-6.0, 0.0), hurry=True), 2.0)
    (fault,) = solo.player.faults
    assert "mine.py" in fault
    assert solo.player.robot.running


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ('replaces = "dance"', "cannot replace 'dance'"),
        ("cycles_per_decision = 0", "cycles_per_decision"),
        ('file = "gone.onnx"', "gone.onnx"),
        ('signature = Signature("pointing", 3, 1)', "3"),
        ('replaces = "run"; signature = Signature("pointing", 1, 1, platform="mujoco")', "platform mujoco"),
    ],
)
def test_a_skill_that_cannot_play_is_refused_when_the_team_loads(tmp_path, more, cause):
    with pytest.raises(UserError, match=cause):
        pointing(tmp_path, more)


@pytest.mark.parametrize(("part", "kind"), [("run", "RunSkill"), ("strike", "StrikeSkill")])
@sampled(0.8)
def test_the_class_that_trains_a_shipped_skill_also_plays_it_for_a_team_that_has_none(tmp_path, part, kind, seed):
    shutil.copy(SHIPPED_CONFIG / f"policies/{part}-type1.onnx", tmp_path / "own.onnx")
    settings = robot_with(tmp_path, AS_OWN.format(kind=kind, part=part), f"networks: {{{part}: {{}}}}")
    assert getattr(settings.networks, part) is None
    result = attempt(part, settings, seed)
    assert result.outcome == "success"
    assert result.values["seconds"] < {"run": 10.0, "strike": 3.0}[part]
