"""`eleven motion import` and `eleven motion play`."""

import contextlib
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from agents.motion.spline import interpolate
from agents.nao.motion.keyframes import joint_rows
from agents.nao.motion.library import load_motion
from basics.errors import UserError
from eleven.commands.motion import app
from lab.motions.converter import import_motion
from lab.motions.converter.reading import Options
from lab.optimiser import run
from soccer.nao import Joint
from tests.samples import assert_rate

MAGMA = "20.0,true,Nao\nLKneePitch,linear,1.0,(0 0),(10 -50)\nRArmYaw,sine,0.5,(0 10),(5 40),(10 10)\n"
SLOTS = '<behavior><slot delta="0.3"><move id="4" angle="9"/><move id="5" angle="9"/><nod/></slot></behavior>'
SKILL = """STARTSKILL BOW # a comment
STARTSTATE settar EFF_LL3 ( 20 + $depth * 2 ) EFF_LL2 4 end stabilize LEG_LEFT 0 end wait 0.1 end ENDSTATE
STARTSTATE inctar EFF_LL3 -5 end wait 0.3 end ENDSTATE
ENDSKILL
REFLECTSKILL BOW WOB"""
TABLE = "left_knee,Hip Pitch (deg),rlj5,note\n-10.5,20,3,a\n-30,,4,b\n"


def convert(tmp_path, content, **options):
    path = tmp_path / "motion"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return import_motion(path, Options(**options))


def degrees_by_cycle(motion):
    rows = joint_rows([frame.angles_deg for frame in motion.frames])
    return np.degrees(interpolate(np.zeros(24), rows, [f.seconds for f in motion.frames], motion.interpolation))


def test_magma_curves_are_followed_and_what_is_left_out_is_named(tmp_path):
    motion, notes = convert(tmp_path, MAGMA)
    path = degrees_by_cycle(motion)
    assert path[[4, 14, 19], Joint.LEFT_KNEE] == pytest.approx([-25, -50, -50])
    assert path[[4, 14, 19], Joint.RIGHT_ELBOW] == pytest.approx([40, -20, 10])
    assert [note.split()[:2] for note in notes] == [["Its", "mirrored"], ["Stiffness", "has"]]


def test_fc_portugals_reversed_joints_get_the_servers_sign(tmp_path):
    motion, notes = convert(tmp_path, SLOTS)
    assert motion.frames[0].angles_deg == {"left_hip_roll": 9, "right_hip_roll": -9}
    assert notes == ["<nod> has no keyframe meaning."]


def test_ut_parameters_increments_and_reflection(tmp_path):
    (tmp_path / "numbers.txt").write_text("// a comment\ndepth\t-2.5\n")
    motion, notes = convert(tmp_path, SKILL, parameters=(tmp_path / "numbers.txt",), skill="wob")
    assert [(frame.seconds, frame.angles_deg) for frame in motion.frames] == [
        (0.1, {"right_hip_pitch": 15, "right_hip_roll": -4}),
        (0.3, {"right_hip_pitch": 10}),
    ]
    assert [note.split()[0] for note in notes] == ["BOW", "stabilize"]


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.encode("utf-16"),
        "\ufeffMy poses\r\n\r\n" + TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n") + ";;;\r\n",
        TABLE.replace(",", "\t").upper(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, content):
    motion, notes = convert(tmp_path, content, seconds=0.5)
    assert [(frame.seconds, frame.angles_deg) for frame in motion.frames] == [
        (0.5, {"left_knee": -10.5, "hip_pitch": 20, "right_ankle_pitch": 3}),
        (0.5, {"left_knee": -30, "right_ankle_pitch": 4}),
    ]
    assert notes == ["The column 'note' is not a joint, and is left out."]


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("hello", "not a magma, FC Portugal or UT motion"),
        ("knee\nabc\n", "line 2: knee: expected degrees"),
        ("knee,hip_pitch\n1,5,2,5\n", "more cells than the header"),
        ("knee\n" + "1\n" * 501, "at most 500"),
        (SKILL, r"uses \$depth.*--parameters"),
        (SKILL.replace("$depth", "__import__('os')"), "expected a number"),
        (SLOTS.replace('"5"', '"24"'), "ids go from 0 to 23"),
        (SLOTS[:-3], "not valid XML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + SLOTS, "DOCTYPE"),
        (MAGMA.replace("LKnee", "LTail"), "line 2: 'ltailpitch' is not a joint"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, content, problem):
    with pytest.raises(UserError, match=problem):
        convert(tmp_path, content)


@given(
    st.sampled_from([MAGMA, SLOTS, SKILL, TABLE]),
    st.integers(0, 200),
    st.integers(0, 9),
    st.text('(),.-019$<"\n e', max_size=6),
)
def test_a_damaged_file_is_read_or_refused_with_a_reason(tmp_path_factory, text, at, cut, junk):
    with contextlib.suppress(UserError):
        motion, _ = convert(tmp_path_factory.getbasetemp(), text[:at] + junk + text[at + cut :])
        assert np.isfinite(degrees_by_cycle(motion)).all()


@pytest.mark.parametrize(
    ("name", "seconds", "cycle", "joint", "angle"),
    [
        ("fcp-Squat.xml", 2.0, 50, Joint.RIGHT_SHOULDER_YAW, -30),
        ("fcp-Get_Up_Back.xml", None, 1, Joint.LEFT_ARM_ROLL, 120.645),
        ("magma-TurnHead.mfb", 2.56, 24, Joint.NECK_YAW, 45),
        ("magma-Celebrate.mfb", 1.5, 19, Joint.LEFT_HIP_ROLL, -9.92),
        ("ut-stand.skl", 0.04, 1, Joint.RIGHT_KNEE, -70),
        ("ut-kick.skl", 3.84, 26, Joint.RIGHT_HIP_PITCH, 28),
    ],
)
def test_other_teams_files(shared, name, seconds, cycle, joint, angle):
    motion, _ = import_motion(shared / "motions" / name, Options(parameters=(shared / "motions/ut-defaultParams.txt",)))
    assert seconds is None or sum(frame.seconds for frame in motion.frames) == pytest.approx(seconds)
    assert degrees_by_cycle(motion)[cycle - 1, joint] == pytest.approx(angle, abs=0.02)


def test_an_imported_motion_plays_and_is_drawn(tmp_path):
    (tmp_path / "bow.csv").write_text("hip_pitch,knee,ankle_pitch,neck_yaw\n40,-75,75,170\n40,-75,75,0\n")
    out, picture = tmp_path / "bow.yaml", tmp_path / "bow.png"
    assert (
        CliRunner().invoke(app, ["import", str(tmp_path / "bow.csv"), "-o", str(out), "--seconds", "0.6"]).exit_code
        == 0
    )
    assert len(load_motion(out).frames) == 2
    report = json.loads(CliRunner().invoke(app, ["play", str(out), "--json", "--plot", str(picture)]).stdout)
    assert (report["ends"], report["beyond_limits"]) == ("front", ["neck_yaw"])
    assert report["seconds"] == pytest.approx(1.2)
    assert picture.read_bytes().startswith(b"\x89PNG")


def play(*arguments):
    result = CliRunner().invoke(app, ["play", *map(str, arguments), "--json"], catch_exceptions=False)
    return json.loads(result.stdout), result.stderr


def imported(source, tmp_path, *flags):
    out = tmp_path / "imported.yaml"
    CliRunner().invoke(app, ["import", str(source), "-o", str(out), *flags], catch_exceptions=False)
    return out


RIGHT_SWING = """<behavior>
<slot delta="0.2"><move id="7" angle="10"/><move id="9" angle="-90"/></slot>
<slot delta="0.12"><move id="7" angle="70"/><move id="9" angle="-5"/></slot>
</behavior>"""


def test_an_imported_kick_is_played_at_a_ball_tuned_and_fielded(tmp_path):
    (tmp_path / "swing.xml").write_text(RIGHT_SWING)
    kick = imported(tmp_path / "swing.xml", tmp_path)
    swing = load_motion(kick).kick
    assert swing.foot == "right"
    assert swing.distance > 1

    def goes_as_far_as_fitted(seed):
        assert play(kick, "--seed", seed)[0]["ball"] == pytest.approx([swing.distance, 0], abs=0.5)

    def is_fielded(seed):
        assert 0.5 < play("Long-Kick", "--config", tmp_path / "team.yaml", "--seed", seed)[0]["ball"][0] < 4

    assert_rate(goes_as_far_as_fitted, 0.25, broken=0.03)  # an untuned swing scatters widely
    assert play(kick, "--no-ball")[0]["ball"] is None
    options = run.Options("kick", 1, tmp_path, start=kick, generations=1, population=4, retests=2, workers=0)
    for file in (kick, *run.optimise(options).files):
        (tmp_path / "team.yaml").write_text(f"motions: {{types: {{1: {{long_kick: {file}}}}}}}")
        assert_rate(is_fielded, 0.75, broken=0.3)


def test_a_kick_that_version_1_imported_is_played_at_a_ball_on_request(tmp_path):
    old = Path(__file__).parents[1] / "data/version1/imported-kick.yaml"
    assert play(old)[0]["seconds"] == pytest.approx(0.32)
    (tmp_path / "team.yaml").write_text(f"motions: {{types: {{1: {{long_kick: {old}}}}}}}")
    with pytest.raises(UserError, match=r"eleven motion import .* --kick"):
        play("long-kick", "--config", tmp_path / "team.yaml")
    kick = imported(old, tmp_path, "--kick")

    def moves_the_ball(seed):
        assert play(kick, "--seed", seed)[0]["ball"][0] > 0.8

    assert_rate(moves_the_ball, 0.5, broken=0.1)


def test_a_get_up_of_fc_portugal_starts_from_their_zero_pose(tmp_path):
    motion, _ = convert(tmp_path, SLOTS.replace("<behavior>", '<behavior description="Get up">'))
    pose = np.degrees(joint_rows([motion.start_deg])[0])
    assert pose[[Joint.RIGHT_SHOULDER_PITCH, Joint.LEFT_ARM_ROLL, Joint.RIGHT_ARM_ROLL]].tolist() == [-90, -90, 90]
    assert np.count_nonzero(pose) == 4


def test_fc_portugals_get_up_from_the_back_works(shared, tmp_path):
    motion = imported(shared / "motions/fcp-Get_Up_Back.xml", tmp_path)
    ends = [play(motion, "--start", "back", "--type", 0, "--seed", seed)[0]["ends"] for seed in range(5)]
    assert ends.count("upright") >= 4


def test_a_distance_outside_a_kicks_range_is_named():
    report, note = play("measured-kick", "--distance", 25)
    assert "25 m is outside this kick's range of 3 to 10 m" in note
    assert report["ball"] == pytest.approx([10, 0], abs=2)
    assert play("measured-kick", "--distance", 5)[1] == ""


@pytest.mark.parametrize(
    ("name", "text", "problem"),
    [
        ("a.yaml", "version: 1\nkind: Keyframes\nframes:\n- {seconds: 1, angles_deg: {knee: -10,5}}", "decimal comma"),
        ("a.yaml", "version: 1\nkind: keyframes\nframes:\n- seconds: 1\n  angles_deg:\n    kne: 1", "line 6.*'kne'"),
        ("a.yaml", "version: 1\nplatform: mujoco\nkind: keyframes", "line 2.*for the platform mujoco"),
        ("a.xml", SLOTS, "must be imported first"),
    ],
    ids=["comma", "joint", "platform", "foreign"],
)
def test_a_wrong_motion_file_is_explained(tmp_path, name, text, problem):
    (tmp_path / name).write_text(text)
    with pytest.raises(UserError, match=problem):
        load_motion(tmp_path / name)
