from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms.framing import MAX_FRAME_BYTES, FrameReader, ProtocolError, frame


def test_a_frame_is_a_big_endian_length_and_the_payload():
    assert frame(b"(syn)") == b"\0\0\0\5(syn)"
    assert frame(b"x" * 258)[:4] == b"\0\0\1\2"


@given(st.lists(st.binary(max_size=300)), st.lists(st.integers(0, 2000)))
def test_payloads_survive_any_splitting_and_merging(payloads, cuts):
    stream = b"".join(map(frame, payloads))
    edges = sorted([0, *cuts, max([len(stream), *cuts])])
    reader = FrameReader()
    assert [got for a, b in pairwise(edges) for got in reader.feed(stream[a:b])] == payloads


def test_a_frame_at_the_limit_is_read():
    payload = b"x" * MAX_FRAME_BYTES
    assert FrameReader().feed(frame(payload)) == [payload]


def test_a_frame_over_the_limit_is_refused_from_its_length_alone():
    with pytest.raises(ProtocolError, match="1048577 bytes is over the limit of 1 MiB"):
        FrameReader().feed(b"\0\x10\0\1")


@given(st.lists(st.binary(max_size=40) | st.binary(max_size=40).map(frame)))
def test_any_bytes_give_a_part_of_the_stream_or_a_protocol_error(pieces):
    reader, read = FrameReader(), b""
    try:
        for piece in pieces:
            read += b"".join(map(frame, reader.feed(piece)))
    except ProtocolError as error:
        assert "over the limit" in str(error)
    assert b"".join(pieces).startswith(read)
