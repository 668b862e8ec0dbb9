"""Inverse kinematics, the pendulum and the spline, each against an independent calculation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp
from scipy.interpolate import PchipInterpolator
from scipy.spatial.transform import Rotation

from agents.motion.spline import interpolate
from agents.nao.motion.inverse_kinematics import leg_of, solve_leg
from agents.nao.motion.keyframes import joint_rows, mirror
from agents.nao.motion.pendulum import centre_of_mass
from soccer.nao import HEAD, LEFT_FOOT, LEFT_HAND, RIGHT_FOOT, RIGHT_HAND, Joint, robot_model


def forward(robot_type, angles):
    """Every part's position and rotation in the torso's frame."""
    model = robot_model(robot_type)
    positions, rotations = [np.zeros(3)], [Rotation.identity()]
    for joint, parent in enumerate(model.parents[1:]):
        pivot = positions[parent] + rotations[parent].apply(model.offsets[joint + 1] + model.anchors[joint])
        rotations.append(rotations[parent] * Rotation.from_rotvec(model.axes[joint] * angles[joint]))
        positions.append(pivot - rotations[-1].apply(model.anchors[joint].copy()))
    return np.array(positions), rotations


small = st.floats(-0.25, 0.25)


@given(
    st.integers(0, 4), st.sampled_from([1, -1]), st.tuples(small, small, small), st.tuples(small, small, small), small
)
def test_the_ankle_and_the_foot_go_where_they_are_asked(robot_type, side, foot, torso, reach):
    leg, angles = leg_of(robot_type), np.zeros(24)
    ankle = (0.3 * reach, side * (leg.hip + 0.1 * reach), -0.75 * (leg.thigh + leg.shank))
    solve_leg(leg, float(side), ankle, foot, torso, angles)
    positions, rotations = forward(robot_type, angles)
    part, level = LEFT_FOOT if side > 0 else RIGHT_FOOT, Rotation.from_euler("xyz", torso)
    assert level.apply(positions[part - 1] - (-0.01, 0, -0.115)) == pytest.approx(ankle, abs=1e-6)
    assert (level * rotations[part]).approx_equal(Rotation.from_euler("xyz", foot), atol=1e-6)


def test_a_point_out_of_reach_gives_a_straight_leg():
    angles = np.zeros(24)
    solve_leg(leg_of(0), 1.0, (0.0, 0.055, -1.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), angles)
    assert np.abs(angles).max() < 0.05


def test_the_pendulum_solves_its_boundary_value_problem():
    times, zmp = np.linspace(0, 0.3, 61), lambda t: np.interp(t, [0, 0.05, 0.24, 0.3], [-0.02, 0.06, 0.06, 0.03])
    numerical = solve_bvp(
        lambda t, x: np.array([x[1], 9.81 / 0.27 * (x[0] - zmp(t))]),
        lambda a, b: np.array([a[0] + 0.02, b[0] - 0.03]),
        times, np.zeros((2, 61)), tol=1e-7,
    )  # fmt: skip
    closed = [centre_of_mass(-0.02, 0.06, 0.03, 0.05, 0.24, 0.3, 0.27, t) for t in times.tolist()]
    assert closed == pytest.approx(numerical.sol(times)[0], abs=1e-7)


def test_between_inner_frames_the_spline_is_scipys_monotone_one():
    knots = np.array([0.0, 0.3, 1.0, 1.1, -0.5, -0.6])
    path = interpolate(knots[:1], knots[1:, None].copy(), [0.2] * 5, "spline")[:, 0]
    expected = PchipInterpolator(np.arange(6) * 0.2, knots)(np.arange(1, 51) * 0.02)
    assert path[10:40] == pytest.approx(expected[10:40], abs=1e-9)
    assert path[-1] == pytest.approx(-0.6)


@pytest.mark.parametrize(("method", "halfway"), [("linear", 0.5), ("step", 1.0), ("spline", 0.5)])
def test_a_joint_that_a_frame_leaves_out_keeps_its_angle(method, halfway):
    path = interpolate(np.array([0.0, 7.0]), np.array([[1.0, np.nan], [np.nan, np.nan]]), [0.2, 0.1], method)
    assert path[4, 0] == pytest.approx(halfway)
    assert path[9:, 0] == pytest.approx(1.0)
    assert path[:, 1] == pytest.approx(7.0)


def test_a_mirrored_pose_is_the_mirror_image_in_space():
    angles = np.random.default_rng(1).uniform(-1, 1, 24)
    one, other = forward(4, angles)[0], forward(4, mirror(angles))[0]
    assert other[[HEAD, RIGHT_HAND, RIGHT_FOOT, 24]] == pytest.approx(
        one[[HEAD, LEFT_HAND, LEFT_FOOT, 23]] * (1, -1, 1)
    )


def test_a_name_without_a_side_sets_both_and_one_with_a_side_wins():
    row = np.degrees(joint_rows([{"left_knee": -10, "knee": -50, "hip_roll": 5}])[0])
    assert row[[Joint.LEFT_KNEE, Joint.RIGHT_KNEE]] == pytest.approx([-10, -50])
    assert row[[Joint.LEFT_HIP_ROLL, Joint.RIGHT_HIP_ROLL]] == pytest.approx([5, -5])
    assert np.isnan(row[Joint.NECK_YAW])
