"""The field, play modes and robots against the server's documented values."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer.field import LANDMARK_NAMES, LANDMARKS, LINES
from soccer.geometry import Pose, wrap
from soccer.nao import EFFECTORS, PERCEPTORS, ROBOT_TYPES, quota_violation, robot_model
from soccer.play_modes import Phase, PlayMode, Side

poses = st.builds(Pose, *[st.floats(-20, 20)] * 3)


@given(poses, poses)
def test_a_step_between_two_poses_leads_from_one_to_the_other(a, b):
    reached = a.then(a.step_to(b))
    assert (*reached.position, wrap(reached.heading - b.heading)) == pytest.approx((b.x, b.y, 0), abs=1e-9)


def test_landmarks_and_lines():
    places = dict(zip(LANDMARK_NAMES, LANDMARKS.tolist(), strict=True))
    assert (places["F2R"], places["G1L"]) == ([15, -10, 0], [-15, 1.05, 0.8])
    length = np.linalg.norm(LINES[:, 0] - LINES[:, 1], axis=1).sum()
    assert length == pytest.approx(3 * 20 + 2 * 30 + 2 * 6 + 4 * 1.8 + 40 * math.sin(math.pi / 10))


def test_play_modes_have_the_monitors_indices():
    assert list(PlayMode)[18] is PlayMode("direct_free_kick_right") is PlayMode.of(Phase.DIRECT_FREE_KICK, Side.RIGHT)
    assert (list(PlayMode)[12].phase, list(PlayMode)[12].side) == (Phase.GAME_OVER, None)


@pytest.mark.parametrize(("counts", "legal"), [((7, 2, 2), True), ((5, 4, 2), True), ((7, 3, 1), False), ((8,), False)])
def test_the_type_quota(counts, legal):
    assert (quota_violation(t for t, count in enumerate(counts) for _ in range(count)) is None) == legal


@pytest.mark.parametrize("robot_type", ROBOT_TYPES)
def test_every_type_has_the_same_mass_and_reaches_the_ground(robot_type):
    model = robot_model(robot_type)
    assert model.masses.sum() == pytest.approx(4.6071)
    assert -model.offsets[11:17, 2].sum() + 0.01 == pytest.approx(model.standing_height, abs=1e-5)


@pytest.mark.parametrize("robot_type", ROBOT_TYPES)
def test_joints_are_the_servers(shared, robot_type):
    model = robot_model(robot_type)
    for joint in json.loads((shared / "simspark/nao.json").read_text())["types"][str(robot_type)]["joints"]:
        index, (right, forward, up) = PERCEPTORS.index(joint["perceptor"]), joint["axis"]
        assert (EFFECTORS[index], model.names[index + 1]) == (joint["effector"], joint["child"])
        assert model.axes[index] == pytest.approx((forward, -right, up))
        assert np.degrees(model.limits[index]) == pytest.approx(joint["limits_deg"])
