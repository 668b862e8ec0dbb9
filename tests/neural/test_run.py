import math
from contextlib import closing

import numpy as np
import pytest

from agents.intents import GoTo
from agents.motion.requests import RunTo
from agents.nao.skills.run import Run
from basics.documents import load_document
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.bench.run import trip
from lab.league.league_file import League
from lab.learning.starts import standing
from lab.rig import errands
from lab.rig.arena import ArenaRig
from lab.rig.trial import Trial
from soccer.field import CYCLE
from soccer.geometry import Point
from soccer.nao import Joint
from team.settings.config import load_config

RUNNERS = {kind: settings for kind, settings in load_config(None).settings_by_type.items() if settings.networks.run}


def run_alone(target, swing_foot, cycles):
    """The robot after each cycle of a run from a standstill, towards a point that stays where it is in its frame."""
    robot, run = standing(1), Run(1, RUNNERS[1].networks.run)
    angles = robot.senses.joints.copy()
    run.start(angles[0], swing_foot)
    for _ in range(cycles):
        body = robot.senses.body(0)
        run.step(target and RunTo(target), body, angles[0])
        robot.cycle(angles)
        yield robot, run, angles[0]


@pytest.mark.parametrize("robot_type", RUNNERS)
def test_a_player_walks_runs_to_points_all_round_and_stops_there(robot_type):
    with closing(ArenaRig(robot_type)) as rig:
        bearings = (0.0, 1.5, -2.0, math.pi)
        trips = [trip(rig, RUNNERS[robot_type], 18.0, bearing, seed) for seed, bearing in enumerate(bearings)]
    assert sum(each.succeeded for each in trips) >= 3
    assert max(each.best_speed for each in trips) > 2.0
    assert sum(each.fouls for each in trips) <= 1


def test_the_run_to_the_right_mirrors_the_run_to_the_left():
    left, right = (list(run_alone(Point(5.0, side * 3.0), side, 12))[-1] for side in (1, -1))
    assert right[2][Joint.RIGHT_HIP_YAW_PITCH : Joint.LEFT_TOE] == pytest.approx(
        left[2][Joint.LEFT_HIP_YAW_PITCH : Joint.RIGHT_HIP_YAW_PITCH] * (1, -1, 1, 1, 1, -1), abs=0.02
    )
    assert right[0].torso["position"][0] == pytest.approx(left[0].torso["position"][0] * (1, -1, 1), abs=0.005)


def test_the_speedometer_follows_the_true_speed():
    estimates, places = [], []
    for robot, run, _ in run_alone(Point(20.0, 0.0), 1, 250):
        estimates.append(run.velocity.x)
        places.append(robot.torso["position"][0, :2].copy())
    true_speed = math.dist(places[-1], places[-101]) / (100 * CYCLE)
    assert np.mean(estimates[-100:]) == pytest.approx(true_speed, rel=0.3)


@pytest.mark.parametrize("target", [None, Point(0.1, 0.0), Point(math.nan, 0.0)])
def test_with_nowhere_to_go_it_soon_hands_back(target):
    assert any(run.done for _, run, _ in run_alone(target, 1, 40))


def test_a_policy_for_another_robot_type_is_refused_when_the_team_loads(tmp_path):
    (tmp_path / "team.yaml").write_text(f"networks: {{run: {{3: '{SHIPPED_CONFIG}/policies/run-type1.onnx'}}}}")
    with pytest.raises(UserError, match="trained for robot type 1, not 3"):
        load_config(tmp_path)


def test_the_league_sets_the_team_against_itself_without_the_run():
    walkers = load_config(SHIPPED_CONFIG.parent / "experiments/teams/walkers.yaml").player(11)
    assert walkers.networks.run is None
    assert walkers.motions == RUNNERS[1].motions
    assert len(load_document(SHIPPED_CONFIG.parent / "experiments/running.yaml", League).fixtures) == 20


@pytest.mark.parametrize("aside", [-0.1, 0.0, 0.05])
def test_a_player_who_runs_to_its_place_leaves_a_ball_on_the_way_alone(aside):
    with closing(ArenaRig(1)) as rig:
        trial = Trial(rig, RUNNERS[1], 1)
        ball, place = errands.set_ball(trial, 4.0), rig.pose.to_field(Point(8.0, 2 * aside))
        ran = False
        while trial.seconds < 9 and rig.pose.position.distance_to(place) > 1:
            trial.follow(GoTo(place, 0.0))
            ran |= trial.robot.motion.running
        assert ran
        assert rig.pose.position.distance_to(place) <= 1
        assert math.dist(rig.ball[:2], ball) < 0.01
