import gzip
import json
import math

import numpy as np
import pytest
from typer.testing import CliRunner

from basics.errors import UserError
from eleven.commands import odometry, replay
from lab import bench
from lab.replay.captures import read_capture
from lab.replay.odometry import Leg, fit_scales
from soccer.geometry import Point, Pose
from soccer.play_modes import Side
from tests.agents.excerpts import DATA, MATCH

TEXT = gzip.decompress(MATCH.read_bytes()).decode()
ENTRIES = [json.loads(line) for line in TEXT.splitlines()]


def run(path, *flags):
    return CliRunner().invoke(replay.app, [str(path), *flags], catch_exceptions=False)


def saved(folder, data):
    (path := folder / "capture.jsonl").write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def test_there_is_a_line_for_each_line_and_it_agrees_with_the_truth():
    lines = [json.loads(line) for line in run(MATCH, "--json").stdout.splitlines()]
    assert len(lines) == len(ENTRIES)
    assert lines[0]["head"] is lines[0]["heading_deg"] is lines[0]["ball"] is lines[0]["ball_velocity"] is None
    for line, entry in zip(lines[20:], ENTRIES[20:], strict=True):
        if truth := entry.get("truth"):
            assert line["head"] == pytest.approx(truth["mypos"][:2], abs=0.02)
            assert line["heading_deg"] == pytest.approx(truth["myorien"][0], abs=0.3)
            assert line["ball"] == pytest.approx(truth["ballpos"][:2], abs=0.3)


@pytest.mark.parametrize("truth", [None, "x", {"mypos": [9, 9, 9], "myorien": [1], "ballpos": [1, 1, 1]}])
def test_the_truth_changes_no_estimate(tmp_path, truth):
    path = saved(tmp_path, "\n".join(json.dumps(entry | {"truth": truth}) for entry in ENTRIES))
    assert run(path, "--json").stdout == run(MATCH, "--json").stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings_line_ends_and_blank_lines_read_the_same(tmp_path, encoding):
    result = run(saved(tmp_path, TEXT.replace("\n", "\r\n\r\n").encode(encoding)), "--json")
    assert (result.stdout, result.stderr) == (run(MATCH, "--json").stdout, "")


@pytest.mark.parametrize("data", [TEXT[: len(TEXT) // 2], MATCH.read_bytes()[:20_000]], ids=["plain", "gzip"])
def test_a_truncated_capture_is_read_as_far_as_it_goes(tmp_path, data):
    result = run(saved(tmp_path, data), "--json")
    assert "cut off" in result.stderr
    assert len(result.stdout.splitlines()) > 30
    assert run(MATCH, "--json").stdout.startswith(result.stdout)


def test_a_damaged_line_keeps_its_place(tmp_path):
    lines = TEXT.splitlines()
    result = run(saved(tmp_path, "\n".join([*lines[:50], "[" * 9999, *lines[51:]])), "--json")
    heads = [json.loads(line)["head"] for line in result.stdout.splitlines()]
    assert "line 51" in result.stderr
    assert len(heads) == len(lines) and heads[50] is None and heads[51] is not None


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "not a capture"),
        ("a,b\n" * 5000, "not a capture"),
        ("x" * 2**22, "2048 KiB"),
        (gzip.compress(b"\n" * 2**26, 1), "blank lines"),
        ((TEXT.splitlines()[0] + "\n" + "x\n" * 900) * 9, "not a capture from line"),
        (TEXT.replace("rsg 2", "rsg 7"), "type 7"),
    ],
    ids=["empty", "table", "long line", "blank lines", "mostly damaged", "robot type"],
)
def test_other_files_are_refused_with_the_cause(tmp_path, data, cause):
    with pytest.raises(UserError, match=cause):
        run(saved(tmp_path, data))


def with_version(version):
    return "\n".join(json.dumps(entry) for entry in [{"version": version} | ENTRIES[0], *ENTRIES[1:]])


@pytest.mark.parametrize("version", [1, "0.7.3"])
def test_a_capture_may_name_its_version(tmp_path, version):
    result = run(saved(tmp_path, with_version(version)), "--json")
    assert (result.stdout, result.stderr) == (run(MATCH, "--json").stdout, "")


@pytest.mark.parametrize(
    "data", [with_version(2), '{"version": 2}\n{"percept": "(time (now 1))"}'], ids=["same keys", "other keys"]
)
def test_a_newer_capture_is_refused_before_anything_is_printed(tmp_path, data):
    with pytest.raises(UserError, match=r"line 1, names a version above 1.*Upgrade"):
        read_capture(saved(tmp_path, data), pytest.fail)


def test_the_robot_is_recognised():
    assert read_capture(MATCH, pytest.fail)[:4] == (2, 5, Side.RIGHT, "Beta")


def test_the_plot_is_written(tmp_path):
    assert "Against the truth" in run(MATCH, "--plot", str(tmp_path / "plot.png")).stdout
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(UserError, match="png"):
        run(MATCH, "--plot", str(tmp_path / "plot.doc"))


def test_known_odometry_scales_are_recovered():
    legs = []
    for forward, sideways, turn in np.random.default_rng(1).uniform(-0.02, 0.02, (6, 3)):
        poses = [Pose(1.0, 2.0, 3.0)]
        for _ in range(100):
            position = poses[-1].to_field(Point(0.8 * forward, 1.2 * sideways))
            poses.append(Pose(*position, math.remainder(poses[-1].heading + 0.9 * turn, math.tau)))
        legs.append(Leg(poses, [Pose(forward, sideways, turn)] * 100))
    assert fit_scales(legs)[:3] == pytest.approx((0.8, 1.2, 0.9))


def test_fitting_our_walk_reduces_its_error():
    fit = json.loads(CliRunner().invoke(odometry.app, ["--trials", "3", "--json"], catch_exceptions=False).stdout)
    assert 0.5 < fit["forward"] < 1.5
    assert fit["error_after"] < fit["error_before"]


def test_the_benchmark_measures_a_folder_of_captures():
    figures = bench.measure("localization", bench.Options(data=DATA, quick=True))
    assert figures["localization_head_cm_mean"] < 1
    assert figures["localization_ball_stop_m_count"] == 1
