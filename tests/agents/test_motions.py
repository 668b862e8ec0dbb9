"""The shipped motions and the behaviours, on the arena's physics with the player's own perception."""

import dataclasses
import math
from functools import cache
from random import Random

import numpy as np
import pytest

from agents.intents import GoTo, Save, Stand
from agents.motion.requests import Gait, Halt, Walk
from agents.nao.motion.joint_control import JointControl
from agents.nao.motion.library import MotionSection, load_motions
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from comms.action import Action
from lab.optimiser.nao.gaits import walk_for
from lab.rig import errands
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial
from soccer.geometry import Point, Pose
from soccer.nao import HEAD, Joint
from tests.samples import sampled

TYPES, FIELDED = range(5), (0, 1, 3)
SLIGHT_STUMBLE = 0.05  # rad/s, so that trials differ by more than two processors do
rig_of = cache(ArenaRig)


@cache
def settings_of(robot_type, **section):
    motions = load_motions(MotionSection(**section), SHIPPED_CONFIG, robot_type)
    return dataclasses.replace(robot_settings(None, robot_type), motions=motions)


def trial_of(robot_type, seed, **section):
    return Trial(rig_of(robot_type), settings_of(robot_type, **section), seed)


def test_joint_control_arrives_without_overshoot_despite_the_delay():
    rig, control, targets, seen = rig_of(0), JointControl(0), np.zeros(24), []
    percept = rig.reset(1)
    targets[:] = percept.joints
    targets[Joint.NECK_YAW] = 0.5
    for _ in range(10):
        percept = rig.step(Action(control.speeds(percept.joints, targets)))
        seen.append(percept.joints[Joint.NECK_YAW])
    full_speed = [min(max(cycle * 0.02 * 6.1395, 0), 0.5) for cycle in range(10)]
    assert seen == pytest.approx(full_speed, abs=0.005)


@pytest.mark.parametrize("engine", ["zmp", "parametric"])
@pytest.mark.parametrize("robot_type", TYPES)
@sampled(0.95, but={"0-zmp": 0.75, "0-parametric": 0.9, "2-parametric": 0.85, "3-parametric": 0.85})
def test_every_type_walks_in_every_direction_and_stops(robot_type, engine, seed):
    trial = trial_of(robot_type, seed, engine=engine)
    trial.settle()
    trial.stumble(SLIGHT_STUMBLE)
    least = [
        (Walk(9, 0, 0, Gait.SPRINT), 0, 0.5),
        (Walk(-9, 0, 0), 0, -0.4),
        (Walk(0, 9, 0), 1, 0.3),
        (Walk(0, 0, -9), 2, -1.8),
    ]
    for request, axis, speed in least:
        walk_for(trial, request, 1.5, stumbling=False)
        assert walk_for(trial, request, 1.5, stumbling=False)[axis] / speed > 1, request
    walk_for(trial, Halt(), 1.5, stumbling=False)
    assert trial.motion.walk.standing
    assert not trial.fallen
    assert trial.rig.self_collisions == 0


@pytest.mark.parametrize("gait", Gait)
@sampled(0.95)
def test_a_switch_of_gait_is_safe_at_full_speed(gait, seed):
    trial = trial_of(1, seed)
    trial.settle()
    trial.stumble(SLIGHT_STUMBLE)
    walk_for(trial, Walk(9, 0, 0, Gait.SPRINT), 3, stumbling=False)
    walk_for(trial, Walk(-1, 1, 3, gait), 3, stumbling=False)
    assert not trial.fallen


@pytest.mark.parametrize("robot_type", TYPES)
@sampled(0.97, broken=0.75)  # which is the rate of a robot that cannot get up from one side
def test_every_type_gets_up_from_every_side(robot_type, seed):
    trial = trial_of(robot_type, seed)
    trial.stumble(SLIGHT_STUMBLE)
    trial.topple(seed * math.pi / 2)
    trial.rest(40)
    assert trial.rig.part(HEAD).position[2] < 0.3
    for _ in range(300):
        trial.move(Halt(), get_up=True)
    assert trial.rig.part(HEAD).position[2] > 0.45
    assert trial.rig.self_collisions == 0


@pytest.mark.parametrize("robot_type", [0, 1])
@sampled(0.99, broken=0.85)
def test_a_head_that_sinks_into_the_ground_does_not_turn_the_vertical_over(robot_type, seed):
    trial = trial_of(robot_type, seed)
    trial.settle()
    trial.topple(math.pi + trial.random.uniform(-0.8, 0.8))
    for _ in range(40):
        trial.move(Halt(), get_up=True)
        assert trial.body.up[0] == pytest.approx(trial.rig.part().forward[2], abs=0.1)


@pytest.mark.parametrize("goal", [Pose(-4, 1, 2.0), Pose(-8.5, -0.4, -1.0), Pose(-8, 0, 3.0)])
@sampled(0.9)
def test_a_player_goes_to_a_place_and_stands_there(goal, seed):
    trial = trial_of(1, seed)
    errands.look_round(trial)
    assert errands.go_to(trial, goal, 9) < 9
    for _ in range(100):
        trial.follow(GoTo(goal.position, goal.heading))
    assert trial.robot.motion.walk.standing
    assert trial.rig.pose.position.distance_to(goal.position) < 0.2


def kick(robot_type, seed, distance, direction, **section):
    """Where the ball comes to rest, in metres along the direction that was asked for and to the left of it."""
    trial = trial_of(robot_type, seed, **section)
    attempt = errands.kick(trial, errands.set_ball(trial, 1.0), direction, distance)
    return attempt.ball.to_local(trial.rig.resting_place())


@pytest.mark.parametrize("robot_type", TYPES)
@sampled(0.9, but={"2": 0.6})
def test_every_type_kicks_far_from_any_side_of_the_ball(robot_type, seed):
    along, aside = kick(robot_type, seed, 30, direction=[0, 0.6, -0.6, 1.5, -2.2][seed % 5])
    assert along > (8 if robot_type in FIELDED else 4)
    assert abs(aside) < 0.25 * along


@pytest.mark.parametrize("distance", [4, 8])
@sampled(0.9, but={"4": 0.65})
def test_a_kick_goes_about_as_far_as_it_is_asked(distance, seed):
    assert kick(1, seed, distance, Random(seed).uniform(-0.5, 0.5)) == pytest.approx((distance, 0), abs=1.3)


@pytest.mark.parametrize("robot_type", FIELDED)
@sampled(0.97, broken=0.87)
def test_the_foot_seldom_misses_the_ball_over_the_whole_range(robot_type, seed):
    along, _ = kick(robot_type, seed, Random(seed).uniform(3, 10), direction=0.1)
    assert along >= 1.5


@pytest.mark.parametrize("robot_type", TYPES)
@sampled(0.8)
def test_the_zmp_kick_works_on_every_type(robot_type, seed):
    along, aside = kick(robot_type, seed, 30, Random(seed).uniform(-0.4, 0.4), kicks="zmp")
    assert along > 1.5
    assert abs(aside) < 0.3 * along


@sampled(0.9)
def test_a_player_conducts_the_ball(seed):
    trial = trial_of(1, seed)
    errands.set_ball(trial, 0.6, 0.3)
    assert errands.conduct(trial, Point(15, 0), 10) > 4


@pytest.mark.parametrize(("save", "aside"), [(Save.DIVE_LEFT, 0.45), (Save.DIVE_RIGHT, -0.45), (Save.BLOCK, 0.0)])
@sampled(0.9)
def test_the_goalkeeper_stops_a_ball_and_gets_up(save, aside, seed):
    trial = trial_of(3, seed)
    errands.look_round(trial)
    line = trial.rig.pose
    trial.rig.place_ball((line.x + 3, line.y + aside + trial.random.uniform(-0.01, 0.01), 0.042), (-6.5, 0, 0))
    for cycle in range(400):
        trial.follow(save if cycle == 0 else Stand())
        assert cycle > 75 or trial.rig.ball[0] > line.x - 0.4
    assert not trial.fallen
    assert trial.rig.self_collisions == 0


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (
            "version: 1\nkind: keyframes\nframes:\n  - seconds: 0.2\n    angles_deg: {kne: 3}\n",
            "line 5.*no joint 'kne'",
        ),
        ("version: 1\nkind: keyframes\nframes:\n  - seconds: 0\n", "line 4: frames.0.seconds"),
        ("version: 1\nkind: keyframes\nframes:\n  - {seconds: 1, angles_deg: {knee: .nan}}\n", "finite"),
        ("version: 2\nkind: keyframes\nframes: []\n", "line 1: version"),
        ("version: 1\nkind: dance\n", "line 2: kind: expected one of walk"),
        ("version: 1\nkind: approach\n", "used as dive, so its kind must be keyframes"),
    ],
)
def test_a_wrong_motion_file_is_explained(tmp_path, text, problem):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(UserError, match=problem):
        load_motions(MotionSection(types={0: {"dive": str(tmp_path / "mine.yaml")}}), SHIPPED_CONFIG, 0)
