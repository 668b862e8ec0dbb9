"""The shipped skills, in the server's physics."""

import math
import tarfile
from pathlib import Path

import numpy as np
import pytest

from agents.motion.requests import Halt, RunTo, Strike, Walk
from agents.motion.status import Posture
from agents.t1.body import Body
from agents.t1.motion.library import SkillSection, abilities_of, load_skills
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from comms.mujoco.percept import Percept
from lab.learning.t1.robots import ball_travel
from lab.motions.t1.trial import Trial
from soccer.geometry import Point, wrap
from tests.samples import sampled

FOLDER = SHIPPED_CONFIG / "mujoco"
SKILLS = load_skills(SkillSection(), FOLDER)


def nudged_trial(seed, ball=False, skills=SKILLS):
    """This physics has no noise, so a slight push makes the trials differ."""
    trial = Trial(skills, seed, ball)
    trial.robots.speeds[0, :2] += trial.random.normal(0, 0.03, 2)
    return trial


def percept(time, x=0.0, quaternion=(1.0, 0.0, 0.0, 0.0)):
    still = np.zeros(3), np.zeros(3), np.zeros(23), np.zeros(23)
    return Percept(time, None, ("", ""), np.array([x, 0.0, 0.65]), np.array(quaternion), *still, None, ())


@pytest.mark.parametrize(("time", "x", "speed"), [(1.02, 0.02, 1), (1.01, 0.02, 1), (1.04, 0.04, 1), (1.02, 5.0, 0)])
def test_the_velocity_survives_cut_time_stamps_lost_percepts_and_beams(time, x, speed):
    body = Body()
    body.update(percept(1.0))
    body.update(percept(time, x))
    assert body.velocity == pytest.approx((speed, 0))


@pytest.mark.parametrize(
    ("axis", "posture"),
    [((0, 1), Posture.FRONT), ((0, -1), Posture.BACK), ((-1, 0), Posture.LEFT), ((1, 0), Posture.RIGHT)],
)
def test_the_side_of_a_fall_is_known(axis, posture):
    body = Body()
    body.update(percept(0.0, quaternion=np.array([1.0, *axis, 0.0]) / math.sqrt(2)))
    assert body.posture is posture


@pytest.mark.parametrize(("order", "least"), [((9, 0, 0), 2.2), ((-9, 0, 0), 0.5), ((0, -9, 0), 0.4), ((0, 0, 9), 1.5)])
@sampled(0.95)
def test_it_walks_every_way(order, least, seed):
    trial, gained = nudged_trial(seed), 0.0
    for cycle in range(200):
        before = trial.body.pose
        trial.move(Walk(*order))
        x, y, turn = before.step_to(trial.body.pose)
        gained += (cycle >= 100) * np.dot(np.sign(order), (x, y, wrap(turn)))
    assert not trial.fallen
    assert gained / 2 > least


@sampled(0.95)
def test_it_runs_to_a_place_behind_it_and_comes_to_rest(seed):
    trial, place = nudged_trial(seed), Point(-4.0, 2.0)
    for _ in range(400):
        pose = trial.body.pose
        trial.move(RunTo(pose.to_local(place), wrap(1.0 - pose.heading)))
    assert trial.body.pose == pytest.approx((*place, 1.0), abs=0.35)
    assert trial.body.velocity.length < 0.3


@sampled(0.99, broken=0.75)  # which is the rate of a robot that cannot get up from one side
def test_it_gets_up_from_every_side(seed):
    trial = nudged_trial(seed)
    trial.topple(seed * math.pi / 2, speed=0.5)
    for _ in range(350):
        trial.move_or_get_up(Halt())
    assert trial.body.pelvis[2] > 0.45


def kick(seed, distance, skills=SKILLS):
    """How far a ball will go that lay on any side of the robot, and was to be sent along x."""
    trial = nudged_trial(seed, ball=True, skills=skills)
    start = [(2.0, 0.0), (2.3, 0.5), (1.5, -1.0), (0.0, 2.0), (-1.5, 0.3)][seed % 5]
    ball, speeds = trial.robots.places[0, -7:], trial.robots.speeds[0, -6:]
    ball[:2] = start
    while math.dist(ball[:2], start) < 0.5 and trial.seconds < 8:
        pose = trial.body.pose
        trial.move(Strike(pose.to_local(Point(*ball[:2])), Point(0.0, 0.0), wrap(-pose.heading), distance))
    return ball_travel(ball, speeds)[0]


@sampled(0.85)
def test_it_walks_up_and_kicks_far(seed):
    assert kick(seed, math.inf) > 16


@pytest.fixture(scope="module")
def released_skills(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ca0d230")
    with tarfile.open(Path(__file__).parents[2] / "data/ca0d230/init-mujoco.tar.xz") as packed:
        packed.extractall(folder, filter="data")
    return load_skills(SkillSection(), folder)


@sampled(0.5)
def test_a_strike_of_version_1_kicks_as_it_did(released_skills, seed):
    assert released_skills.has_first_strike
    assert kick(seed, math.inf, released_skills) > 13


def test_the_shipped_networks_say_what_they_can_do():
    walk, strike = dict(SKILLS.walk.notes), dict(SKILLS.strike.notes)
    abilities = abilities_of(SKILLS)
    assert abilities.run_speed == float(walk["run_speed"])
    assert abilities.longest_strike == float(strike["longest_strike"])


@sampled(0.85)
def test_it_kicks_about_as_far_as_it_is_asked(seed):
    assert 2 < kick(seed, 5.0) < 9


@pytest.mark.parametrize(
    ("key", "file"), [("walk", "../policies/run-type1.onnx"), ("get_up_back", "../motions/get-up-back.yaml")]
)
def test_a_file_for_the_nao_is_refused_by_name(key, file):
    with pytest.raises(UserError, match="platform simspark, not mujoco"):
        load_skills(SkillSection(**{key: file}), FOLDER)
