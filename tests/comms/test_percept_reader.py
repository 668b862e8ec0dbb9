import gzip
import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms.framing import ProtocolError
from comms.percept import GameState, Heard
from comms.sexpr import parse
from comms.simspark.percept import Identity, Truth
from comms.simspark.percept_reader import MAX_HEARD, MAX_LINES, MAX_PLAYERS, read_percept, read_truth
from soccer.field import LANDMARK_NAMES
from soccer.nao import FORCE_SENSOR_NAMES, PERCEPTORS, SEEN_PART_NAMES, Joint
from soccer.play_modes import PlayMode, Side

EXCERPT = Path(__file__).parents[1] / "data" / "match-excerpt.jsonl.gz"
UNSEEN = [math.nan] * 3


def frames(path):
    with gzip.open(path) as lines:
        return [json.loads(line)["received"].encode() for line in lines]


def fields(expression):
    return {item[0]: item[1:] for item in expression[1:]}


def ours(words, convert=float):
    right, forward, up = (convert(float(word)) for word in words)
    return [forward, -right, up]


def polar(items):
    _, distance, bearing, elevation = items[0]
    return [float(distance), math.radians(float(bearing)), math.radians(float(elevation))]


def check_by_value(payload):
    """Against the general parser and Python's own floats, which share no code with the scanner."""
    percept, expressions = read_percept(payload), parse(payload)
    joints, feet, heard, vision = [0.0] * 24, [UNSEEN * 2] * 4, [], None
    single = {expression[0]: expression for expression in expressions}
    for expression in expressions:
        if expression[0] == "HJ":
            joints[PERCEPTORS.index(expression[1][1])] = math.radians(float(expression[2][1]))
        elif expression[0] == "FRP":
            feet[FORCE_SENSOR_NAMES.index(expression[1][1])] = ours(expression[2][1:]) + ours(expression[3][1:])
        elif expression[0] == "hear":
            _, team, time, direction, text = expression
            heard.append((team, float(time), None if direction == "self" else math.radians(float(direction)), text))
        elif expression[0] == "See":
            vision = expression
    game = {name: value[0] for name, value in fields(single["GS"]).items()}
    assert percept.time == float(single["time"][1][1])
    assert percept.game == (float(game["t"]), PlayMode(game["pm"]), int(game["sl"]), int(game["sr"]))
    assert percept.identity == ((int(game["unum"]), Side(game["team"])) if "unum" in game else None)
    assert percept.heard == tuple(heard)
    expected = [ours(single["GYR"][2][1:], math.radians), ours(single["ACC"][2][1:]), joints, *feet]
    found = [percept.gyro, percept.acceleration, percept.joints, percept.feet]
    assert (percept.vision is None) == (vision is None)
    if vision:
        points, players = fields(vision), [fields(item) for item in vision[1:] if item[0] == "P"]
        assert percept.vision.players == tuple((player["team"][0], int(player["id"][0])) for player in players)
        expected += [polar(points[name]) if name in points else UNSEEN for name in (*LANDMARK_NAMES, "B")]
        lines = [polar(item[1:]) + polar(item[2:]) for item in vision[1:] if item[0] == "L"]
        expected += [line for line in lines if math.isfinite(sum(line))]  # the real server does send "nan" here
        expected += [polar(one[part]) if part in one else UNSEEN for one in players for part in SEEN_PART_NAMES]
        found += [percept.vision.landmarks, percept.vision.ball, percept.vision.lines, percept.vision.player_parts]
    assert np.array_equal(np.concatenate(found, axis=None), np.concatenate(expected), equal_nan=True)


def test_every_frame_of_the_excerpt_reads_as_the_general_parser_reads_it():
    for payload in frames(EXCERPT):
        check_by_value(payload)


def test_every_captured_frame_reads_as_the_general_parser_reads_it(shared):
    payloads = [payload for path in (shared / "captures").glob("*.jsonl.gz") for payload in frames(path)]
    assert len(payloads) > 30_000
    for payload in payloads:
        check_by_value(payload)


def test_units_and_axes_follow_the_protocol():
    percept = read_percept(
        b"(time (now 41.26))(GS (unum 7) (team left) (sl 0) (sr 1) (t 12.34) (pm PlayOn))"
        b"(GYR (n torso) (rt 180 0 90))(ACC (n torso) (a 1 2 9.81))(HJ (n llj4) (ax -90.00))"
        b"(FRP (n rf1) (c 0.02 0.01 -0.01) (f 0.10 -0.30 22.60))(See )"
    )
    assert percept.game == GameState(12.34, PlayMode.PLAY_ON, 0, 1)
    assert percept.identity == Identity(7, Side.LEFT)
    assert percept.gyro.tolist() == [0, -math.pi, math.pi / 2]  # tipping backwards
    assert percept.acceleration.tolist() == [2, -1, 9.81]
    assert percept.joints[Joint.LEFT_KNEE] == -math.pi / 2
    assert percept.feet[3].tolist() == [0.01, -0.02, -0.01, -0.3, -0.1, 22.6]
    assert percept.vision.lines.shape == (0, 2, 3)
    assert np.isnan(percept.vision.landmarks).all()


def test_messages_keep_their_odd_characters_with_or_without_a_team_label():
    percept = read_percept(b"(hear Alpha 1.50 self \"a\\';)(hear 1.50 -90.00 pol)(hear Beta x 3 y)(hear)")
    assert percept.heard == (Heard("Alpha", 1.5, None, "\"a\\';"), Heard("", 1.5, -math.pi / 2, "pol"))


def test_unknown_perceptors_and_modes_are_skipped():
    percept = read_percept(
        b"(TCH n bumper val 1)(GS (new (a b)) (t 2) (pm Penalty))(HJ (n tail) (ax 5))(GYR (n head) (rt 1 1 1))"
        b"(See (MOON (pol 1 2 3)) (mypos 1 2 3) (B (size 3) (pol 1 0 0)))(time (now 3))"
    )
    assert (percept.time, percept.game) == (3, GameState(2, None, 0, 0))
    assert not percept.joints.any() and not percept.gyro.any()
    assert percept.vision.ball.tolist() == [1, 0, 0]


@pytest.mark.parametrize("bad", ["nan", "-inf", "1e999", "1e12", "x", "1.2.3", "-", "(1)", "9" * 400])
def test_impossible_readings_count_as_not_sent(bad):
    percept = read_percept(
        f"(time (now {bad}))(GS (sl {bad}) (t {bad}))(GYR (n torso) (rt 1 {bad} 1))(ACC (n torso) (a {bad} 1 1))"
        f"(HJ (n hj1) (ax {bad}))(FRP (n lf) (c 0 0 0) (f 1 1 {bad}))"
        f"(See (B (pol {bad} 0 0)) (F1L (pol -2 0 0)) (L (pol 1 0 0) (pol 1 {bad} 0)) (L (pol 1 0 0)))".encode()
    )
    assert (percept.time, percept.game) == (0, GameState(0, None, 0, 0))
    assert not np.concatenate([percept.gyro, percept.acceleration, percept.joints]).any()
    assert np.isnan(np.concatenate([percept.feet, percept.vision.ball, percept.vision.landmarks], axis=None)).all()
    assert len(percept.vision.lines) == 0


def test_nesting_is_refused_past_64():
    assert read_percept(b"(" * 64 + b")" * 64 + b"(time (now 1))").time == 1
    with pytest.raises(ProtocolError, match="64"):
        read_percept(b"(" * 65 + b")" * 65)


@pytest.mark.parametrize("rest", [b")(time (now 2))", b"(time (now 2)", b"(time (now 2"])
def test_an_unbalanced_parenthesis_loses_only_the_rest(rest):
    assert read_percept(b"(time (now 1))" + rest).time == 1


def test_floods_are_cut_at_the_limits():
    seen = b"(L (pol 1 0 0) (pol 2 0 0))(P (team A) (id 1) (lfoot (pol 1 0 0)))" * 500
    percept = read_percept(b"(See " + seen + b")" + b"(hear A 1 2 x)" * 500)
    counts = len(percept.vision.lines), len(percept.vision.players), len(percept.heard)
    assert counts == (MAX_LINES, MAX_PLAYERS, MAX_HEARD)


@given(st.floats(-300, 300), st.sampled_from(["%.2f", "%+.6f", "%g", "%.8E"]))
def test_numbers_read_in_any_notation(value, notation):
    text = notation % value
    assert read_percept(f"(time (now {text}))".encode()).time == pytest.approx(float(text), rel=1e-12, abs=1e-300)


@given(st.lists(st.tuples(st.integers(0, 4000), st.integers(0, 12), st.sampled_from([b"", b"(", b")", b" ", b"\xff"]))))
def test_a_damaged_frame_gives_finite_senses(edits):
    payload = frames(EXCERPT)[1]
    for at, length, replacement in edits:
        payload = payload[:at] + replacement + payload[at + length :]
    percept = read_percept(payload)
    assert np.isfinite(np.concatenate([percept.gyro, percept.acceleration, percept.joints])).all()
    assert percept.vision is None or np.isfinite(percept.vision.lines).all()


def test_truth_is_read_apart_from_the_percept():
    payload = b"(See (mypos 1.00 -2.00 0.50) (myorien 90.00) (ballpos 0.00 nan 0.04))"
    assert read_truth(payload) == Truth((1, -2, 0.5), math.pi / 2, None)
    assert read_truth(b"(hear A 1 2 mypos)(See )") is None
