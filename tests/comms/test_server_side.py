"""What a server does with text: writing percepts and reading commands."""

import gzip
import json
import math
import re
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms import sexpr
from comms.action import Action
from comms.framing import ProtocolError
from comms.simspark.command_reader import read_commands
from comms.simspark.commands import write_action
from comms.simspark.percept_reader import read_percept
from comms.simspark.percept_writer import write_percept
from comms.template import NUMBER, fill, optional
from soccer.geometry import Pose

EXCERPT = Path(__file__).parents[1] / "data" / "match-excerpt.jsonl.gz"


def canonical(text):
    """The order of what is seen is arbitrary on the real server, and so is the sign of zero."""
    items = sexpr.parse(text.replace(b"-0.00", b"0.00"))
    for see in (item for item in items if item[0] == "See"):
        see[1:] = sorted(([*each[:3], *sorted(each[3:])] for each in see[1:]), key=repr)
    return items


def check_rewritten(capture, count):
    with gzip.open(capture) as file:
        lines = [json.loads(line) for line in islice(file, count)]
    robot_type = read_commands(lines[0]["sent"].encode()).scene
    for real in (line["received"].encode() for line in lines):
        real = real.replace(b"(See)", b"(See )")  # cutting the ground truth out of a capture took this space too
        ours = write_percept(read_percept(real), robot_type)
        assert canonical(ours) == canonical(real)
        assert len(ours.replace(b"-0.00", b"0.00")) == len(real.replace(b"-0.00", b"0.00"))


def test_real_percepts_are_written_back_as_they_came():
    check_rewritten(EXCERPT, 200)


@pytest.mark.parametrize("name", ["kicks-type4", "falls-type0"])
def test_toes_and_empty_views_are_written_back_as_they_came(shared, name):
    check_rewritten(shared / "captures" / f"{name}.jsonl.gz", 600)


def test_an_empty_view_keeps_its_space():
    assert b"(See )(HJ (n raj1)" in write_percept(read_percept(b"(See )"), 0)


@given(st.floats(-1e8, 1e8), st.sampled_from([2, 4]))
def test_numbers_are_rounded_to_the_nearest(value, decimals):
    text = fill(NUMBER.encode(), np.array([value]), decimals).decode()
    assert re.fullmatch(rf"-?(0|[1-9]\d*)\.\d{{{decimals}}}", text)
    assert abs(float(text) - value) <= 0.501 * 10**-decimals


def test_an_optional_part_goes_if_a_value_is_missing():
    template = (optional(f"(a {NUMBER} {NUMBER})") + optional(f"(b {NUMBER})") + "end").encode()
    assert fill(template, np.array([1, math.nan, -math.inf]), 2) == b"(b -1000000000.00)end"


@given(st.lists(st.floats(-7, 7) | st.just(math.nan), min_size=24, max_size=24), st.booleans())
def test_our_own_actions_read_back(speeds, request_pass):
    speeds[0] = 1.0
    commands = read_commands(write_action(Action(np.array(speeds), "a;b", Pose(-1, 2, math.pi), request_pass)))
    np.testing.assert_allclose(commands.action.motors, speeds, atol=1e-4)
    assert (*commands.action[1:], commands.syn) == ("a;b", (-1, 2, math.pi), request_pass, True)


def test_bad_values_and_unknown_commands_cost_only_themselves():
    frame = b"(he1 1)(he1 2e-1)(he1 nan)(he2 fast)(lae1)(lae2 (1))(jump 3) syn (beam 1 inf 0)(rle7 1e999)(pass"
    commands = read_commands(frame)
    np.testing.assert_array_equal(commands.action.motors, [0.2, *[math.nan] * 22, math.inf])
    assert (*commands.action[1:], commands.syn) == (None, None, False, False)


@pytest.mark.parametrize(
    ("text", "said", "syn"),
    [
        (rb"a;b", "a;b", True),
        (rb"one two", "one", True),
        (rb";ab", None, False),
        (rb"'ab'cd", "ab", True),
        (rb'"ab"', "ab", True),
        (rb'a"b"c', "a", True),
        (rb'a"b', None, False),
        (rb"a\"\\b\c", r'a"\b\c', True),
        (b"ab\\", None, False),
        (rb"a(b", None, False),
        (rb"a)b", "a", False),
    ],
)
def test_the_servers_lexer_bites_in_say_messages(text, said, syn):
    commands = read_commands(b"(he1 1)(say %s)(syn)" % text)
    assert (commands.action.motors[0], commands.action.say, commands.syn) == (1, said, syn)


def test_scene_and_init():
    assert read_commands(b"(scene rsg/agent/nao/nao.rsg)").scene == 0
    assert read_commands(b"(scene rsg/agent/nao/nao_hetero.rsg 4)").scene == 4
    assert read_commands(b"(init (teamname Alpha)(unum 7))").init == (7, "Alpha")
    assert read_commands(b"(init (teamname Alpha))").init == (0, "Alpha")
    with pytest.raises(ProtocolError, match="type from 0 to 4"):
        read_commands(b"(scene rsg/agent/nao/nao_hetero.rsg 5)")


WORDS = [
    b"(",
    b")",
    b" ",
    b"(say ",
    b"(init ",
    b"(unum ",
    b"(teamname ",
    b"(beam ",
    b"(he1 ",
    b"1",
    b"nan",
    b'"',
    b"\\",
]


@given(st.lists(st.sampled_from(WORDS) | st.binary(max_size=2), max_size=40))
def test_any_shallow_frame_can_be_read(pieces):
    action = read_commands(b"".join(pieces)).action
    assert action.beam is None or math.isfinite(sum(action.beam))


def test_deep_nesting_is_refused():
    with pytest.raises(ProtocolError, match="limit of 64"):
        read_commands(b"(" * 2**20)
