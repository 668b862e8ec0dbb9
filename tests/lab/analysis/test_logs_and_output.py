import bz2
import csv
import gzip
import io
import json
import lzma
import re
import shutil
import tarfile
import zipfile
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from basics.errors import UserError
from comms.monitor.log_file import MonitorLog
from eleven.commands.analyse import app
from lab.analysis.analyser import analyse_log
from lab.analysis.formats import as_json

FULL, DELTA = gzip.decompress((Path(__file__).parents[2] / "data" / "monitor-excerpt.log.gz").read_bytes()).splitlines()
NAME = b"=<script>[red]\x1b[2J"


def line(payload, items):
    return re.sub(rb"(?=\)\(R(SG|DS) )", lambda _: items, payload) + b"\n"


LOG = b"".join(
    [
        line(FULL, b"(team_left %s)(time 10)(play_mode 3)" % NAME),
        line(DELTA, b"(time 10.2)(play_mode 14)(score_right 1)"),
        line(DELTA, b"(time 10.4)"),
    ]
)


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("__MACOSX/._match.log", "junk")
        archive.writestr("README.txt", "The log's frames have an (RSG 0 1) header.")
        archive.writestr("logs/", "")
        archive.writestr("logs/match.log.gz", gzip.compress(data))
    return buffer.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        for name, content in (("notes.txt", b"(notes)"), ("match.log", data)):
            (member := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def from_windows(data):
    return b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n\r\n")


def read(tmp_path, data):
    (tmp_path / "log").write_bytes(data)
    log = MonitorLog(tmp_path / "log")
    return [each.game.time for each in log], " ".join(log.warnings)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress, zipped, tarred, from_windows])
def test_a_log_reads_alike_however_it_is_packed(tmp_path, pack):
    assert read(tmp_path, pack(LOG)) == ([10, 10.2, 10.4], "")


@pytest.mark.parametrize("data", [LOG[:-2000], gzip.compress(LOG, 0)[:-2000]], ids=["plain", "gzip"])
def test_a_cut_off_log_is_read_as_far_as_it_goes(tmp_path, data):
    times, warnings = read(tmp_path, data)
    assert times == [10, 10.2]
    assert "cut off" in warnings


def test_reading_goes_on_from_the_full_frame_after_a_bad_line(tmp_path):
    times, warnings = read(tmp_path, LOG + b"garbage\n" + line(DELTA, b"") + LOG)
    assert len(times) == 6
    assert "2 lines could not be read and were skipped, first line 4" in warnings


@pytest.mark.parametrize(
    "data", [b"", b"\n" * 10**6, gzip.compress(b'{"sent": ""}\n'), b"\x1f\x8b", b"(" * 2**21], ids=len
)
def test_what_is_no_log_is_named_as_such(tmp_path, data):
    with pytest.raises(UserError, match="is not a monitor log"):
        read(tmp_path, data)


def after_an_empty_scene(data):
    return FULL[: FULL.index(b"(RSG")] + b"(RSG 0 1)()\n((time 0))(RDS 0 1)((nd(nd)))\n" + data


def with_blank_lines(data):
    return data.replace(b"\n", b"\n" * 1000)


def with_a_sphere(data):
    return data.replace(b"models/soccerball.obj", b"StdUnitSphere")


@pytest.mark.parametrize("change", [after_an_empty_scene, with_blank_lines, with_a_sphere])
def test_harmless_differences_give_no_warning(tmp_path, change):
    assert read(tmp_path, change(LOG)) == ([10, 10.2, 10.4], "")


def test_a_log_whose_ball_is_unknown_is_named_as_such(tmp_path):
    with pytest.raises(UserError, match="unknown ball model"):
        read(tmp_path, LOG.replace(b"soccerball.obj", b"puck.obj"))


@pytest.mark.parametrize("filler", [b"\n", b"x\n", b" ", b"((time 0))(RSG 0 1)()\n"])
def test_a_bomb_after_the_log_is_left_unread(tmp_path, filler):
    times, warnings = read(tmp_path, gzip.compress(LOG) + gzip.compress(filler * 2**20) * 1000)
    assert len(times) == 3
    assert "Reading stopped" in warnings


def test_rare_and_unknown_fouls_are_counted_and_a_wrong_score_is_told(tmp_path):
    (log := tmp_path / "log").write_bytes(LOG + line(DELTA, b"(time 11)(score_left 2)(foul 1 8 1 9)(foul 2 31 1 7)"))
    result = CliRunner().invoke(app, [str(log), "--json", "--csv", str(tmp_path / "a.csv")])
    assert json.loads(result.stdout)["teams"]["left"]["fouls"] == {"ball_holding": 1, "unknown_31": 1}
    assert next(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))["fouls_unknown_31"] == "1"
    assert "1 foul(s) of kind 31" in result.stderr
    assert "The score is 2:1, but the goals that it shows make 0:1" in result.stderr


@given(
    st.integers(len(FULL) + 100, len(LOG)), st.integers(0, 50), st.sampled_from([b"", b")", b"nan ", b"1e308 ", b"\n"])
)
def test_damage_after_the_first_frame_still_gives_valid_json(tmp_path_factory, place, lost, added):
    path = tmp_path_factory.getbasetemp() / "damaged.log"
    path.write_bytes(LOG[:place] + added + LOG[place + lost :])
    assert json.loads(json.dumps(as_json(analyse_log(path)), allow_nan=False))["teams"]["left"]["players"]


def test_every_output_has_the_goal_and_keeps_a_hostile_name_as_text(tmp_path):
    (log := tmp_path / "match.log").write_bytes(LOG)
    result = CliRunner().invoke(app, [str(log), "--csv", str(tmp_path / "a.csv"), "--html", str(tmp_path / "a.html")])
    assert "10.2 s: goal" in result.stdout
    assert "[red]\\x1b[2J" in result.stdout
    teams = [row for row in csv.DictReader((tmp_path / "a.csv").read_text().splitlines()) if not row["number"]]
    assert [row["goals"] for row in teams] == ["0", "1"]
    assert teams[0]["team"].startswith("'=")
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.feed((tmp_path / "a.html").read_text())
    assert {"circle", "rect", "table"} <= set(tags)
    assert not {"script", "src", "href"} & set(tags)
    [goal] = json.loads(CliRunner().invoke(app, [str(log), "--json"]).stdout)["goals"]
    assert (goal["time"], goal["side"]) == (10.2, "right")


def test_one_bad_file_among_several_costs_only_itself(tmp_path):
    (log := tmp_path / "match.log").write_bytes(LOG)
    result = CliRunner().invoke(
        app, [str(tmp_path / "missing"), str(log), str(shutil.copy(log, tmp_path / "b")), "--json"]
    )
    assert (result.exit_code, len(json.loads(result.stdout))) == (1, 2)
    assert "Cannot read" in result.stderr
