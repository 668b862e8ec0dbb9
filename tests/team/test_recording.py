import bz2
import errno
import gzip
import json
import random
from pathlib import Path

import pytest
import trio

from basics.errors import UserError
from soccer.competitions import SIMSPARK
from team.inspector.terminal import print_exchanges
from team.observation.kinds import KINDS, Configuration, Exchange, Notice, Scene, Traffic, to_json
from team.observation.stream import Stream
from team.recording import chunks
from team.recording.configuration import describe_config, restore_config
from team.recording.reader import Recording, is_recording
from team.recording.recorder import create_recording, record, write_header, write_observations
from team.recording.truth import recorded_truth
from tests.team.running_team import shipped_config
from tests.team.scripted_server import until

VERSION_1 = Path(__file__).parents[1] / "data" / "version1" / "recording.jsonl.gz"
VERSION_2 = Path(__file__).parents[1] / "data" / "ca0d230" / "recording.jsonl.gz"
TRAFFIC = [Traffic(tick / 10, 1, tick / 10 + 5, f"m{tick}", [("Beta", '"\\<b>', False)]) for tick in range(100)]


def lines_of(path):
    return gzip.decompress(path.read_bytes()).splitlines()


@pytest.fixture
def path(tmp_path):
    with create_recording(tmp_path) as file:
        write_header(file)
        for first in range(0, 100, 10):
            write_observations(file, [*TRAFFIC[first : first + 10], Notice(first / 10, "info", "tick")])
    return tmp_path / file.name


def test_any_span_reads_back_equal(path):
    recording = Recording(path.parent)
    assert list(recording.read(Traffic)) == TRAFFIC
    assert list(recording.read(Traffic, 2.5, 4.0)) == TRAFFIC[25:40]
    assert (recording.end, recording.cut_off) == (9.9, False)


def test_reading_a_span_unpacks_only_its_chunks(path, monkeypatch):
    recording, unpacked, unpack = Recording(path), [], chunks.unpack
    monkeypatch.setattr(chunks, "unpack", lambda file, chunk: unpacked.append(chunk) or unpack(file, chunk))
    assert len(list(recording.read(Traffic, 8.2, 8.5))) == 3
    assert [(chunk.kind, chunk.start) for chunk in unpacked] == [("traffic", 8.0)]


def test_it_is_gzipped_json_lines_to_other_programs(path):
    header, first, *_ = map(json.loads, lines_of(path))
    assert (header["kind"], header["version"]) == ("header", 3)
    heard = [["Beta", '"\\<b>', False]]
    assert first == {
        "kind": "traffic",
        "time": 0,
        "number": 1,
        "server_time": 5,
        "said": "m0",
        "heard": heard,
        "changed": None,
        "fields": None,
    }


def test_a_file_cut_off_anywhere_reads_up_to_its_last_whole_chunk(path):
    data, counts = path.read_bytes(), []
    for size in range(200, len(data), 37):
        path.write_bytes(data[:size])
        read = list(Recording(path).read(Traffic))
        assert read == TRAFFIC[: len(read)]
        counts.append(len(read))
    assert sorted(set(counts)) == list(range(0, 101, 10))


def test_a_damaged_file_gives_true_observations_or_a_clear_error(path):
    data, chance, errors = path.read_bytes(), random.Random(1), 0
    for _ in range(300):
        damaged = bytearray(data)
        damaged[chance.randrange(len(data))] = chance.randrange(256)
        path.write_bytes(damaged)
        try:
            assert all(each in TRAFFIC for each in Recording(path).read(Traffic))
        except UserError as error:
            assert str(path) in str(error)
            errors += 1
    assert errors > 50


def test_a_chunk_that_unpacks_past_the_limit_is_refused(path, monkeypatch):
    with path.open("ab") as file:
        file.write(chunks.pack("traffic", 20, 20, [b" " * 50_000]))
    monkeypatch.setattr(chunks, "MAX_CHUNK_BYTES", 10_000)
    with pytest.raises(UserError, match="damaged"):
        list(Recording(path).read(Traffic))


def test_every_line_of_a_recording_of_version_1_is_read():
    _, *lines = map(json.loads, lines_of(VERSION_1))
    recording = Recording(VERSION_1)
    for kind in KINDS:
        stored = [line for line in lines if line["kind"] == kind.kind]
        for read, line in zip(json.loads(to_json(list(recording.read(kind)))), stored, strict=True):
            assert read.items() >= line.items()
    assert restore_config(next(recording.read(Configuration))).name == "Eleven"
    last = list(recorded_truth(recording))[-1]
    assert (last.game.score_left, [robot.number for robot in last.robots]) == (1, [1, 7])


def test_exchanges_are_packed_and_any_span_of_them_reads_back_equal(tmp_path, capsys):
    exchanges = list(Recording(VERSION_1).read(Exchange))
    with create_recording(tmp_path) as file:
        write_header(file)
        write_observations(file, exchanges)
    assert list(Recording(tmp_path).read(Exchange, 1, 1.5)) == [each for each in exchanges if 1 <= each.time < 1.5]
    assert [json.loads(line)["kind"] for line in lines_of(tmp_path / file.name)] == ["header", "exchanges"]
    print_exchanges(tmp_path)
    as_released = [json.loads(line) for line in lines_of(VERSION_1) if line.endswith(b'"exchange"}')]
    assert list(map(json.loads, capsys.readouterr().out.splitlines())) == as_released


def test_the_truth_of_a_recording_that_has_none_or_nonsense_is_refused(path):
    with pytest.raises(UserError, match="--monitor-port"):
        list(recorded_truth(Recording(path)))
    with path.open("ab") as file:
        write_observations(file, [Scene(1, 1, None, ("A", "B"), (0, 0), [0, 0, 0], [["left", "x"]])])
    with pytest.raises(UserError, match="damaged"):
        list(recorded_truth(Recording(path)))


def test_a_newer_version_is_refused(path):
    path.write_bytes(chunks.pack(chunks.HEADER, 0, 0, [b'{"version": 4, "started": ""}']))
    with pytest.raises(UserError, match=r"version 4\. Update Eleven"):
        Recording(path)


@pytest.mark.parametrize("content", [b"", b"hello", gzip.compress(b'{"received": "(time (now 1))"}\n' * 50)], ids=len)
def test_another_file_is_named_as_such(path, content):
    path.write_bytes(content)
    assert not is_recording(path)
    with pytest.raises(UserError, match="is not a recording"):
        Recording(path)


def from_windows(text):
    return b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n\r\n")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, from_windows])
def test_a_recording_that_was_unpacked_or_packed_again_reads_alike(tmp_path, pack):
    (path := tmp_path / "match.jsonl").write_bytes(pack(gzip.decompress(VERSION_2.read_bytes())))
    original, again = Recording(VERSION_2), Recording(tmp_path)
    assert is_recording(path) and (again.path, again.version, again.cut_off) == (path, 2, False)
    for kind in KINDS:
        assert list(again.read(kind)) == list(original.read(kind))
    assert list(again.read(Scene, 1, 2)) == list(original.read(Scene, 1, 2)) != []


def test_an_unpacked_recording_that_is_cut_off_is_read_as_far_as_it_goes(path):
    text = gzip.decompress(path.read_bytes())
    path.write_bytes(text[: text.index(b"m55")])
    assert (list(Recording(path).read(Traffic)), Recording(path).cut_off) == (TRAFFIC[:55], True)


def test_a_second_recording_leaves_the_first_alone(path):
    with create_recording(path.parent) as file:
        write_header(file)
    assert Recording(path.parent).path == path.parent / file.name != path
    assert list(Recording(path).read(Traffic)) == TRAFFIC


def test_a_folder_that_cannot_be_made_is_named(path):
    with pytest.raises(UserError, match="Cannot record in"):
        create_recording(path / "below-a-file")


async def test_a_full_disk_ends_the_recording_and_keeps_what_was_written(nursery, tmp_path):
    class SmallDisk:
        def __init__(self, file):
            self.name, self.file = file.name, file

        def write(self, data):
            if self.file.tell() >= 1000:
                raise OSError(errno.ENOSPC, "No space left on device")
            return self.file.write(data[: 1000 - self.file.tell()])

    stream = Stream()
    with create_recording(tmp_path) as file:
        await nursery.start(record, stream, SmallDisk(file), SIMSPARK)
        stream.publish(TRAFFIC[0])
        await until(lambda: file.tell() > 200)
        for each in TRAFFIC:
            stream.publish(each)
        await until(lambda: not stream.wanted)
    assert (stream.notices[-1].event, stream.notices[-1].level) == ("recording stopped", "warning")
    assert "No space left" in stream.notices[-1].detail
    assert (list(Recording(tmp_path).read(Traffic)), Recording(tmp_path).cut_off) == (TRAFFIC[:1], True)


async def test_stopping_writes_what_was_still_waiting(tmp_path):
    stream = Stream()
    with create_recording(tmp_path) as file:
        async with trio.open_nursery() as nursery:
            await nursery.start(record, stream, file, SIMSPARK)
            stream.publish(TRAFFIC[0])
            nursery.cancel_scope.cancel()
        await until(lambda: list(Recording(tmp_path).read(Traffic)) == TRAFFIC[:1])


@pytest.mark.parametrize("name", ["../outside.yaml", "{folder}/outside.yaml"])
def test_a_recorded_configuration_cannot_write_outside_its_folder(tmp_path, monkeypatch, name):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    recorded = describe_config(0.0, 0, shipped_config())
    hostile = Configuration(**vars(recorded) | {"files": recorded.files | {name.format(folder=tmp_path): "x"}})
    with pytest.raises(UserError, match="cannot be unpacked"):
        restore_config(hostile)
    assert list(tmp_path.iterdir()) == []
