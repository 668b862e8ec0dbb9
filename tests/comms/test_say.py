import base64
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from basics.errors import UserError
from comms.percept import Heard
from comms.say.characters import ALPHABETS, BASE64, BASE83, decode_any
from comms.say.message import CorruptError, Message, Pass
from comms.say.radio import Fate, Radio
from comms.say.turns import Turns, speaker_of
from eleven.commands.say import app
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from soccer.play_modes import Side
from tests.agents.tabletop import percept_at

EXAMPLE = Message(7, 2, False, True, 9, 0.8, Point(3.5, -2.0), Point(-1.4, 6.0), (0, 4, 2, 3, 6, 5, 8, 7, 1, 9, 10))

alphabets = st.sampled_from(list(ALPHABETS.values()))
points = st.none() | st.builds(Point, st.floats(-17.4, 17.4), st.floats(-12.4, 12.4))
numbers = st.integers(1, 11)
permutations = st.permutations(range(11)).map(tuple)
messages = st.builds(
    Message,
    numbers,
    st.integers(0, 4),
    st.booleans(),
    st.booleans(),
    numbers,
    st.floats(0, 1),
    points,
    points,
    permutations,
    st.none(),
    st.none(),
)


def test_the_alphabets_are_safe_on_the_server():
    assert (len(set(BASE83.characters)), len(set(BASE64.characters))) == (83, 64)
    assert not set(BASE83.characters + BASE64.characters) & set(" ()\"'\\;")


@given(messages, alphabets, st.text())
def test_round_trip(message, alphabet, team):
    text = alphabet.encode(message, alphabet.signature(team))
    assert len(text) == 20
    signature, back = alphabet.decode(text)
    assert signature == alphabet.signature(team)
    assert back._replace(weight=0, ball=0, position=0) == message._replace(weight=0, ball=0, position=0)
    assert 0 < back.weight < 1
    assert back.weight == pytest.approx(message.weight, abs=0.017)
    for sent, heard in ((message.ball, back.ball), (message.position, back.position)):
        assert heard == (None if sent is None else pytest.approx(sent, abs=0.00351))


def test_base_83_has_each_field_in_its_own_characters():
    def number(characters):
        return sum(BASE83.characters.index(c) * 83**power for power, c in enumerate(reversed(characters)))

    text = BASE83.encode(EXAMPLE._replace(roles=tuple(reversed(range(11)))), 1234)
    assert [number(text[a:b]) for a, b in ((0, 2), (2, 3), (3, 5), (5, 9), (9, 13), (13, 18), (18, 20))] == [
        1234,
        7,
        0 + 2 * 1 + 4 * (9 - 1) + 44 * 24 + 1364 * 2,
        3000 * 5000 + 2100,
        2300 * 5000 + 3700,
        39_916_799,
        number(text[:18]) % 6883,
    ]
    assert "".join(field[0] for field in BASE83.character_fields()) == "sssffbbbbpppprrrrrcc"


def test_base_64_is_120_bits_that_any_decoder_reads():
    bits = f"{int.from_bytes(base64.b64decode(BASE64.encode(EXAMPLE, 1234))):0120b}"
    assert (int(bits[:12], 2), int(bits[12:16], 2), int(bits[29:54], 2)) == (1234, 7, 3000 * 5000 + 2100)
    assert set(BASE64.character_fields()) == set(BASE83.character_fields())


def test_points_beyond_the_grid_go_to_its_edge_and_nan_is_unknown():
    far = EXAMPLE._replace(ball=Point(99.0, -99.0), position=Point(float("nan"), 0.0))
    back = BASE83.decode(BASE83.encode(far, 0))[1]
    assert (back.ball, back.position) == (pytest.approx((17.493, -12.5)), None)


@pytest.mark.parametrize("alphabet", ALPHABETS.values())
def test_every_single_wrong_character_is_noticed(alphabet):
    text = alphabet.encode(EXAMPLE, 1)
    for place in range(20):
        for character in alphabet.characters.replace(text[place], ""):
            with pytest.raises(CorruptError):
                alphabet.decode(text[:place] + character + text[place + 1 :])


@given(st.text(min_size=20, max_size=20) | st.text(BASE83.characters, min_size=20, max_size=20) | st.text(), alphabets)
def test_no_text_makes_the_radio_raise(text, alphabet):
    (reception,) = Radio(1, Side.LEFT, "Us", SIMSPARK, alphabet).listen(percept_at(1.0, [Heard("Us", 0.0, 0.0, text)]))
    assert (reception.fate, reception.message) == (Fate.CORRUPT, None)


@given(st.integers(0, 83**18 - 1))
def test_any_text_with_a_right_check_is_refused_or_holds_a_permutation(body):
    number = body * 83**2 + body % 6883
    text = "".join(BASE83.characters[number // 83**power % 83] for power in reversed(range(20)))
    try:
        assert sorted(BASE83.decode(text)[1].roles or range(11)) == list(range(11))
    except CorruptError as error:
        assert "check" not in str(error)


@given(alphabets, numbers, st.floats(-19.9, 19.9), st.floats(-19.9, 19.9), st.integers(0, 2**24 - 1))
def test_a_pass_or_a_tactics_fields_take_the_place_of_the_roles(alphabet, receiver, x, y, fields):
    plain = alphabet.decode(alphabet.encode(EXAMPLE, 5))[1]._replace(roles=None)
    back = alphabet.decode(alphabet.encode(EXAMPLE._replace(roles=None, announced=Pass(receiver, Point(x, y))), 5))[1]
    assert back._replace(announced=None) == plain
    assert (back.announced.receiver, *back.announced.target) == pytest.approx((receiver, x, y), abs=0.0501)
    assert alphabet.decode(alphabet.encode(plain._replace(fields=fields), 5))[1] == plain._replace(fields=fields)


@pytest.mark.parametrize(("alphabet", "text"), [(BASE83, "K,1Y*E>e:?3sn*+}r29*"), (BASE64, "Bed3U5On0V8QqAip/2q0")])
def test_the_messages_of_the_first_release_are_unchanged(alphabet, text):
    assert alphabet.encode(EXAMPLE, alphabet.signature("Eleven")) == text
    assert alphabet.decode(text)[1].roles == EXAMPLE.roles


def test_what_becomes_of_each_message():
    radio = Radio(3, Side.LEFT, "Us", SIMSPARK, BASE83)
    ours, theirs = radio.write(EXAMPLE), BASE83.encode(EXAMPLE, BASE83.signature("Them"))
    now = 2 * 0.44 + 6 * 0.04 + 0.04  # round 2, two cycles after the turn of number 7
    cases = [
        (now, "Us", 0.0, ours, Fate.ACCEPTED),
        (now, "Us", None, ours, Fate.ECHO),
        (now, "", 0.0, ours, Fate.ACCEPTED),
        (now, "Them", 0.0, ours, Fate.FOREIGN),
        (now, "", 0.0, theirs, Fate.FOREIGN),
        (now, "", 0.0, "hello", Fate.FOREIGN),
        (now, "Us", 0.0, ours[::-1], Fate.CORRUPT),
        (now + 0.5, "Us", 0.0, ours, Fate.STALE),
    ]
    for time, team, direction, text, fate in cases:
        assert radio.listen(percept_at(time, [Heard(team, 0.0, direction, text)]))[0].fate is fate


@pytest.mark.parametrize("start", [0.0, 300.01, 1500.0, 5000.0])
def test_turns_never_collide_on_the_servers_drifting_clock(start):
    turns, clock, spoken = Turns(SIMSPARK), np.float32(start), []
    for cycle in range(11_000):
        clock += np.float32(0.02)
        turns.tick(float(f"{clock:.2f}"))
        if turns.opens:
            spoken.append((cycle, speaker_of(turns.slot, SIMSPARK)))
    cycles, speakers = np.array(spoken).T
    assert np.diff(cycles).min() == 2
    assert np.bincount(speakers)[1:].min() > 485


@pytest.mark.parametrize("alphabet", ALPHABETS.values())
def test_the_command_explains_a_message(alphabet):
    text = alphabet.encode(EXAMPLE, alphabet.signature("Us"))
    values = json.loads(CliRunner().invoke(app, ["decode", text, "--json", "--name", "Us"]).stdout)
    assert (values["alphabet"], values["sender"], values["hero"]) == (alphabet.name, 7, 9)
    assert (values["ball"], values["roles"][:3], values["from_team"]) == ([3.5, -2.0], [1, 5, 3], True)
    assert "votes for 9 as Hero" in CliRunner().invoke(app, ["decode", text]).stdout


@pytest.mark.parametrize("start", ["-h", "--"])
def test_the_command_takes_a_text_that_looks_like_an_option(start):
    text = BASE83.encode(EXAMPLE, BASE83.characters.index(start[0]) * 83 + BASE83.characters.index(start[1]))
    assert text.startswith(start)
    assert json.loads(CliRunner().invoke(app, ["decode", text, "--json"]).stdout)["sender"] == 7
    assert decode_any(text)[0] is BASE83


@pytest.mark.parametrize(
    ("text", "why"), [("short", "5 characters"), ("A" * 19 + "\x1b", "character 20"), ("B" * 20, "check")]
)
def test_the_command_says_why_a_text_is_no_message(text, why):
    error = CliRunner().invoke(app, ["decode", text]).exception
    assert isinstance(error, UserError)
    assert why in str(error)
    assert "\x1b" not in str(error)
