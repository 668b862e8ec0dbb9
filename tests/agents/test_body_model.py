import math
from itertools import groupby

import numpy as np
import pytest

from agents.motion.requests import Halt, Walk
from agents.motion.status import Posture
from agents.nao.body.model import BodyModel
from comms.action import Action
from comms.simspark.percept_reader import read_percept
from lab.rig.arena import ArenaRig
from lab.rig.trial import Trial
from soccer.nao import HEAD, JOINT_COUNT, ROBOT_TYPES, SEEN_PARTS, TORSO, robot_model
from team.settings.config import load_config
from tests.agents.excerpts import KICK_AND_FALL, MATCH, load
from tests.samples import sampled

STILL = Action(np.zeros(JOINT_COUNT))


def states(capture):
    model = BodyModel(capture.robot_type)
    return [model.update(frame.percept) for frame in capture.frames]


def tilt_error(body, rig):
    torso = rig.part()
    up = torso.forward[2], np.cross(torso.up, torso.forward)[2], torso.up[2]
    return math.degrees(np.linalg.norm(body.up - up))


@pytest.fixture(scope="module")
def settings():
    return load_config(None).player(9)


@pytest.fixture
def trial(settings):
    return Trial(ArenaRig(settings.robot_type), settings, 1)


@pytest.mark.parametrize(("robot_type", "height"), list(enumerate((0.385, 0.42164, 0.385, 0.440737, 0.385))))
def test_straight_legs_give_the_servers_standing_height(robot_type, height):
    body = BodyModel(robot_type).update(read_percept(b"(time (now 1))"))
    assert body.positions[TORSO] == pytest.approx((0, 0, height), abs=1e-5)
    assert body.posture is Posture.UPRIGHT


@pytest.mark.parametrize("robot_type", ROBOT_TYPES)
def test_kinematics_agree_with_the_physics_in_a_random_pose(robot_type):
    rig, random = ArenaRig(robot_type), np.random.default_rng(robot_type)
    model, count = BodyModel(robot_type), len(robot_model(robot_type).names)
    speeds = random.uniform(-1, 1, JOINT_COUNT)
    for cycle in range(50):
        rig.place_robot((0, 0, 2), 0.0)
        body = model.update(rig.step(Action(speeds) if cycle < 20 else STILL))
    torso = rig.part()
    axes = np.array([torso.forward, np.cross(torso.up, torso.forward), torso.up])
    true = (np.array([rig.part(part).position for part in range(count)]) - torso.position) @ axes.T
    assert (body.positions[:count] - body.positions[TORSO]) @ body.rotations[TORSO] == pytest.approx(true, abs=1e-3)


@pytest.mark.parametrize("path", [KICK_AND_FALL, MATCH])
def test_hands_and_feet_are_where_the_real_server_shows_them(path):
    capture, errors = load(path), []
    for (percept, _, _), body in zip(capture.frames, states(capture), strict=True):
        if percept.vision and (own := (capture.team_name, capture.number)) in percept.vision.players:
            distances = np.linalg.norm(body.positions[list(SEEN_PARTS)] - body.positions[HEAD], axis=1)
            errors += list(abs(distances - percept.vision.player_parts[percept.vision.players.index(own), :, 0]))
    assert np.count_nonzero(~np.isnan(errors)) > 50
    assert np.nanmean(errors) < 0.007


def test_a_real_fall_is_called_early_and_holds_until_the_robot_stands():
    capture = load(KICK_AND_FALL)
    bodies = states(capture)
    postures = [body.posture for body in bodies]
    assert [posture for posture, _ in groupby(postures)] == [Posture.UPRIGHT, Posture.FRONT, Posture.UPRIGHT]
    heights = {index: frame.truth.head[2] for index, frame in enumerate(capture.frames) if frame.truth and index > 20}
    assert next(index for index, height in heights.items() if height < 0.15) - postures.index(Posture.FRONT) >= 10
    assert np.mean([abs(bodies[index].positions[HEAD, 2] - height) for index, height in heights.items()]) < 0.01


@sampled(0.95, broken=0.5)
def test_the_attitude_does_not_drift_in_a_blind_walk(settings, seed):
    trial = Trial(ArenaRig(settings.robot_type), settings, seed)
    model, errors = BodyModel(trial.settings.robot_type), []
    step = trial.rig.step

    def step_and_compare(action):
        percept = step(action)
        errors.append(tilt_error(model.update(percept._replace(vision=None)), trial.rig))
        return percept

    trial.rig.step = step_and_compare
    for cycle in range(1000):
        trial.move(Halt() if cycle < 50 else Walk(0.8, 0.0, 0.4), get_up=True)
    assert max(errors[50:]) < 0.5


@pytest.mark.parametrize(("direction", "posture"), [(0, Posture.FRONT), (math.pi, Posture.BACK)])
@sampled(0.95, broken=0.5)
def test_a_new_model_finds_a_lying_robot_and_follows_a_teleport_without_vision(settings, direction, posture, seed):
    trial = Trial(ArenaRig(settings.robot_type), settings, seed)
    trial.stumble(0.05)
    trial.topple(direction)
    assert trial.body.posture is posture
    model, rig = BodyModel(trial.settings.robot_type), trial.rig
    for _ in range(150):
        body = model.update(rig.step(STILL)._replace(vision=None))
    assert body.posture is posture
    assert tilt_error(body, rig) < 1
    body = model.update(rig.reset(1)._replace(vision=None))
    for _ in range(10):
        body = model.update(rig.step(STILL)._replace(vision=None))
    assert body.posture is Posture.UPRIGHT
    assert tilt_error(body, rig) < 1
    assert sum(body.foot_loads) == pytest.approx(4.6071 * 9.81, rel=0.05)


def test_one_view_corrects_a_wrong_attitude(trial):
    model = BodyModel(trial.settings.robot_type)
    for _ in range(10):
        model.update(read_percept(b"(GYR (n torso) (rt 400 200 0))"))
    while not (percept := trial.rig.step(STILL)).vision:
        pass
    assert tilt_error(model.update(percept._replace(feet=np.full((4, 6), np.nan))), trial.rig) < 0.5
