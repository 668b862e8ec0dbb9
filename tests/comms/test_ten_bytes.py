import base64
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms.say.message import CorruptError, Message, Pass
from comms.say.ten_bytes import TEN_BYTES
from soccer.geometry import Point
from soccer.play_modes import Side

numbers = st.integers(1, 7)
names = st.text("Eleven_09+/= é\x00")
on_the_field = st.builds(Point, st.floats(-27.5, 27.5), st.floats(-18, 18))
topics = st.one_of(
    st.tuples(st.permutations(range(7)).map(tuple), st.none(), st.none()),
    st.tuples(st.none(), st.builds(Pass, numbers, on_the_field), st.none()),
    st.tuples(st.none(), st.none(), st.integers(0, 2**TEN_BYTES.field_bits - 1)),
)
messages = st.builds(
    lambda topic, **others: Message(**others, roles=topic[0], announced=topic[1], fields=topic[2]),
    topics,
    sender=numbers,
    stamp=st.integers(0, TEN_BYTES.stamps - 1),
    fallen=st.booleans(),
    sees_ball=st.booleans(),
    hero=numbers,
    weight=st.floats(0, 1),
    ball=st.none() | on_the_field,
    position=st.none() | on_the_field,
)


@given(messages, names, st.sampled_from(Side))
def test_a_message_survives_its_ten_bytes(message, name, side):
    signature = TEN_BYTES.signature(name, side)
    text = TEN_BYTES.encode(message, signature)
    signed, heard = TEN_BYTES.decode(text)
    assert len(base64.b64decode(text, validate=True)) == 10
    assert (signed, *heard[:5], heard.roles, heard.fields) == (signature, *message[:5], message.roles, message.fields)
    assert heard.weight == pytest.approx(message.weight, abs=0.0501)
    assert heard.ball == (message.ball and pytest.approx(message.ball, abs=0.1001))
    assert heard.position == (message.position and pytest.approx(message.position, abs=0.2001))
    if message.announced:
        assert heard.announced == (message.announced.receiver, pytest.approx(message.announced.target, abs=0.5001))


def test_the_largest_message_fits_and_far_places_go_to_the_edge():
    far = Point(1e300, 1e300)
    message = Message(7, 3, True, True, 7, 1.0, None, None, None, Pass(7, far))
    assert TEN_BYTES.decode(TEN_BYTES.encode(message, 1023))[1].announced == (7, (28, 18))


@given(messages, st.integers(0, 9), st.integers(1, 255))
def test_any_one_wrong_byte_is_noticed(message, place, flips):
    data = bytearray(base64.b64decode(TEN_BYTES.encode(message, 5)))
    data[place] ^= flips
    with pytest.raises(CorruptError):
        TEN_BYTES.decode(base64.b64encode(data).decode())


@given(names | st.binary(max_size=9).map(lambda data: base64.b64encode(data).decode()))
def test_other_texts_are_refused(text):
    with pytest.raises(CorruptError):
        TEN_BYTES.decode(text)


def test_an_opponents_bytes_never_pass_for_ours():
    generator, ours = random.Random(1), TEN_BYTES.signature("Eleven")
    plain = [bytes([byte]) * 10 for byte in range(256)]
    for data in plain + [generator.randbytes(10) for _ in range(20_000)]:
        try:
            signature, _ = TEN_BYTES.decode(base64.b64encode(data).decode())
        except CorruptError:
            continue
        assert signature != ours


@given(names, names)
def test_two_elevens_never_share_a_signature(left, right):
    assert TEN_BYTES.signature(left, Side.LEFT) != TEN_BYTES.signature(right, Side.RIGHT)
