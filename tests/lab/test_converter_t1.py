"""`eleven motion import` for the T1, and the times and units of a table."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from agents.t1.motion.library import load_motion
from basics.errors import UserError
from eleven.commands.motion import app
from lab.motions.converter import import_motion
from lab.motions.converter.reading import Options
from soccer.t1 import JOINT_COUNT, JOINTS

BAHIART = """symmetry: false
kp: 200
kd: 3
keyframes:
  - delta: 0.5
    motor_positions: {Left_Hip_Pitch: -20, Right_Knee_Pitch: 40, Left_Elbow_Pitch: 5, Head_yaw: 7}
  - delta: 0.5
    motor_positions: {Left_Hip_Pitch: -10}
"""
SYMMETRIC = """symmetry: true
keyframes:
  - delta: 0.0
    motor_positions: {Head_yaw: 1, Waist: 2, Knee_Pitch: -30, Hip_Roll: 4, Elbow_Pitch: 5, Elbow_Yaw: -6}
"""
TIMED = "time,left_knee,right_knee\n0,0,0\n1.5,-60,-60\n1.7,0,0\n"


def convert(folder, text, **options):
    (folder / "motion").write_text(text)
    return import_motion(folder / "motion", Options(**options))


def targets_deg(motion):
    """Return each joint's target in each cycle, by the joint's name."""
    return dict(zip(JOINTS, np.degrees(motion.path(np.zeros(JOINT_COUNT), mirrored=False)).T, strict=True))


def test_bahiarts_frames_are_held_for_their_time_and_the_dropped_gains_are_named(tmp_path):
    motion, notes = convert(tmp_path, BAHIART)
    targets = targets_deg(motion)
    assert targets["left_hip_pitch"] == pytest.approx([-20] * 25 + [-10] * 25)
    assert [targets[name][-1] for name in ("right_knee", "left_arm_twist", "neck_yaw")] == pytest.approx([40, 5, 7])
    assert len(notes) == 1
    assert "gains (kd, kp) are left out" in notes[0]


def test_bahiarts_symmetric_angles_get_the_signs_that_their_player_sends(tmp_path):
    moved = {name: path[0] for name, path in targets_deg(convert(tmp_path, SYMMETRIC)[0]).items() if path[0]}
    left = {"left_knee": 30, "left_hip_roll": 4, "left_arm_twist": -5, "left_elbow": -6}
    right = {"right_knee": 30, "right_hip_roll": -4, "right_arm_twist": -5, "right_elbow": 6}
    assert moved == pytest.approx({"neck_yaw": -1, "waist": -2} | left | right)


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("waist,left_knee,neck_yaw", []),
        ("Waist,Left_Knee_Pitch,AAHead_yaw", []),
        ("te1,lle4,he1", []),
        ("q_tj1,q_llj4,q_hj1", []),
        ("WAIST (deg),left_knee_joint,Head yaw", ["--platform", "mujoco"]),
    ],
)
def test_a_table_with_the_t1s_joints_becomes_a_t1_motion(tmp_path, header, flags):
    (tmp_path / "in.csv").write_text(f"{header}\n10,40,-5\n")
    arguments = ["import", str(tmp_path / "in.csv"), "-o", str(tmp_path / "out.yaml"), *flags]
    CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert load_motion(tmp_path / "out.yaml").frames[0].angles_deg == {"waist": 10, "left_knee": 40, "neck_yaw": -5}


def test_names_that_fit_both_robots_are_the_naos_unless_the_platform_is_given(tmp_path):
    motion, notes = convert(tmp_path, "left_knee\n40\n")
    assert not hasattr(motion, "platform")
    assert "add --platform mujoco" in notes[0]
    assert convert(tmp_path, "left_knee\n40\n", platform="mujoco")[0].platform == "mujoco"
    assert convert(tmp_path, "toe,waist\n10,10\n")[1] == [
        "The column 'waist' is not a joint of the NAO, and is left out."
    ]


@pytest.mark.parametrize(
    ("column", "cells", "seconds"),
    [
        ("time", "0 1.5 1.7", [1.5, 0.2]),
        ("Time (ms)", "0 1500 1700", [1.5, 0.2]),
        ("t", "0.5 2 2.2", [0.5, 1.5, 0.2]),
        ("timestamp", "1700000031.5 1700000033 1700000033.2", [1.5, 0.2]),
        ("duration", "0.5 1.5 0.2", [0.5, 1.5, 0.2]),
        ("seconds", "0.5 1.5 0.2", [0.5, 1.5, 0.2]),
        ("seconds", "0 1.5 1.7", [1.5, 0.2]),
    ],
)
@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_a_time_column_gives_each_frame_its_time(tmp_path, column, cells, seconds, platform):
    rows = [f"{time},{angle}" for time, angle in zip(cells.split(), [10, 20, 30], strict=True)]
    motion, _ = convert(tmp_path, "\n".join([f"{column},hip_pitch", *rows]), platform=platform)
    assert [frame.seconds for frame in motion.frames] == pytest.approx(seconds)
    assert [frame.angles_deg["hip_pitch"] for frame in motion.frames] == [10, 20, 30][-len(seconds) :]
    assert motion.start_deg == ({} if len(seconds) == 3 else {"hip_pitch": 10})


def test_the_t1_takes_up_the_start_pose_before_the_frames(tmp_path):
    waist = targets_deg(convert(tmp_path, "time,waist\n0,10\n1,30\n")[0])["waist"]
    assert (len(waist), waist[19], waist[-1]) == pytest.approx((70, 10, 30))


def test_seconds_between_rows_overrule_a_time_column_as_in_the_releases(tmp_path):
    motion, notes = convert(tmp_path, TIMED, seconds=0.3)
    assert [frame.seconds for frame in motion.frames] == [0.3] * 3
    assert "'time' is left out" in notes[0]


@pytest.mark.parametrize(
    ("header", "flags", "degrees"),
    [
        ("knee", ["--radians"], -60.161),
        ("Knee (rad)", [], -60.161),
        ("knee", ["--degrees"], -1.05),
        ("knee_deg", [], -1.05),
    ],
)
def test_a_flag_or_the_header_says_whether_small_angles_are_radians(tmp_path, header, flags, degrees):
    (tmp_path / "in.csv").write_text(f"{header}\n-1.05\n")
    arguments = ["import", str(tmp_path / "in.csv"), "-o", str(tmp_path / "out.yaml"), "--no-kick", *flags]
    CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert f"knee: {degrees}\n" in (tmp_path / "out.yaml").read_text()


@pytest.mark.parametrize(
    ("text", "options", "problem"),
    [
        ("knee,hip_pitch\n0,0\n-1.05,0.52\n", {}, r"Are they radians\? Add --radians, or else --degrees"),
        (TIMED, {"unit": "radians"}, "60 cannot be radians"),
        (TIMED.replace("1.7", "1.5"), {}, "line 4: time: 1.5 must be later than the row before"),
        (TIMED.replace("1.7", ""), {}, "line 4: time: expected a number"),
        (TIMED.replace("1.5", "1500").replace("1.7", "1700"), {}, "line 3.*For milliseconds"),
        ("waist\n10\n", {"platform": "simspark"}, "no column is a joint of the NAO"),
        (BAHIART, {"platform": "simspark"}, "for the platform mujoco"),
        ("20,true,Nao\nLKneePitch,linear,1,(0 0)\n", {"platform": "mujoco"}, "for the platform simspark"),
        (BAHIART.replace("Head_yaw", "Tail"), {}, "line 6.*Tail: is not a joint of the T1"),
        (BAHIART.replace("false", "true"), {}, "line 6.*names one side"),
        (SYMMETRIC.replace("true", "false"), {}, "line 4.*Knee_Pitch: needs Left_ or Right_"),
        (BAHIART.replace("0.5", "-1"), {}, "line 5.*delta"),
    ],
    ids=lambda value: "" if "\n" in str(value) else str(value),
)
def test_a_doubtful_file_is_explained(tmp_path, text, options, problem):
    with pytest.raises(UserError, match=problem):
        convert(tmp_path, text, **options)


@given(
    st.sampled_from([BAHIART, SYMMETRIC, TIMED]),
    st.integers(0, 200),
    st.integers(0, 9),
    st.text(",.-019:{\n e", max_size=6),
)
def test_a_damaged_file_is_read_or_refused_with_a_reason(tmp_path_factory, text, at, cut, junk):
    with contextlib.suppress(UserError):
        motion, _ = convert(tmp_path_factory.getbasetemp(), text[:at] + junk + text[at + cut :], platform="mujoco")
        assert np.isfinite(motion.path(np.zeros(JOINT_COUNT), mirrored=False)).all()
