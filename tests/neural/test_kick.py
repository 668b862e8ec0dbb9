"""The long kick out of the run, in the whole player and on its own perception."""

import shutil

import numpy as np
import pytest

from agents.intents import StrikeBall
from basics.shipped import SHIPPED_CONFIG
from eleven.api import Point, Tabletop
from lab.learning.nao.kick_judge import KickJudge
from lab.skills.attempts import robot_of
from lab.skills.grounds import SimulatedGround
from lab.skills.solo import Solo
from soccer.geometry import Pose
from team.settings.config import load_config
from tests.samples import sampled
from tests.skills import attempt

TEAM = load_config(None)
KICKERS = {kind: settings for kind, settings in TEAM.settings_by_type.items() if settings.networks.kick}


@pytest.mark.parametrize("robot_type", KICKERS)
@pytest.mark.parametrize("ball_speed", [0.0, 1.0])
@sampled(0.8)
def test_the_longest_kick_goes_far_and_true_and_the_robot_stays_up(robot_type, ball_speed, seed):
    result = attempt("kick", KICKERS[robot_type], seed, ball_speed=ball_speed)
    assert result.outcome == "success"
    assert result.values["length"] > 10
    assert result.values["error_deg"] < 10


@pytest.mark.parametrize("robot_type", KICKERS)
@pytest.mark.parametrize("length", [3.0, 7.0])
@sampled(0.88, but=dict.fromkeys(("3.0-0", "3.0-1", "3.0-3"), 0.6))
def test_a_kick_stops_near_its_target(robot_type, length, seed):
    assert attempt("kick", KICKERS[robot_type], seed, length=length).values["miss"] < 2.0


@pytest.mark.parametrize(("length", "quick", "is_long"), [(10, False, True), (10, True, False), (4, False, False)])
def test_strike_ball_gets_whichever_fits(length, quick, is_long):
    settings = robot_of(TEAM, 1)
    solo = Solo(SimulatedGround(settings), settings, 1)
    solo.begin(Pose(-2.0, 0.0, 0.0), Point(0.0, 0.0))
    solo.follow_for(StrikeBall(Point(length, 0.0), quick), 0.5)
    assert solo.player.request.long is is_long


def test_the_hero_shoots_from_nine_metres_with_the_long_kick():
    table = Tabletop()
    table.place_ball(Point(6, 0))
    table.place(11, Point(5, 0))
    table.place(10, Point(12, 3))
    table.run(1.5, frozen=True)
    intent = table.intent(11)
    assert isinstance(intent, StrikeBall)
    assert not intent.quick
    assert intent.target.x > 15
    assert table.players[11].decision.move.choice.receiver == 0


def test_the_shipped_kick_is_no_default_beside_a_run_of_one_s_own(tmp_path):
    (tmp_path / "team.yaml").write_text("name: Mine")
    assert load_config(tmp_path).player(11).networks.kick == KICKERS[1].networks.kick
    shutil.copytree(
        SHIPPED_CONFIG / "policies", tmp_path / "policies", ignore=lambda _, names: [n for n in names if "run" not in n]
    )
    assert load_config(tmp_path).player(11).networks.kick is None


def test_the_judge_finds_what_lies_under_the_luck_and_promises_nothing_beyond_what_it_saw():
    random = np.random.default_rng(1)
    inputs = random.normal(size=(8000, 5))
    expected = 8 + inputs[:, 0] - 0.5 * inputs[:, 1] ** 2
    scores = expected + random.normal(0, 3, len(inputs))
    judge = KickJudge(inputs, scores)
    assert np.median(np.abs(judge(inputs) - expected)) < 0.3
    assert judge(np.array([[1e6, 0, 0, 0, 0]]))[0] < 11
