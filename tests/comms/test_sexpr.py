import pytest
from hypothesis import given
from hypothesis import strategies as st

from comms.framing import ProtocolError
from comms.sexpr import MAX_DEPTH, parse

atoms = st.text(st.characters(min_codepoint=0x21, max_codepoint=0x7E, exclude_characters="()"), min_size=1, max_size=8)
expressions = st.recursive(atoms, lambda inner: st.lists(inner, max_size=4), max_leaves=20)


def write(expression, gap):
    return expression if isinstance(expression, str) else f"({gap.join(write(item, gap) for item in expression)})"


def test_lists_back_to_back():
    assert parse(b"(time (now 41.26))(GS (pm PlayOn))(See )") == [
        ["time", ["now", "41.26"]],
        ["GS", ["pm", "PlayOn"]],
        ["See"],
    ]


def test_quotes_backslashes_and_semicolons_are_ordinary_characters():
    assert parse(b"(hear Beta 1.00 self ;\"a'\\)(syn)") == [["hear", "Beta", "1.00", "self", ";\"a'\\"], ["syn"]]


@pytest.mark.parametrize("payload", [b"(a 1)(b (c", b"(a 1))(b 2)"])
def test_an_unbalanced_parenthesis_loses_only_the_rest(payload):
    assert parse(payload) == [["a", "1"]]


def test_the_limit_of_nesting():
    assert len(parse(b"(" * MAX_DEPTH + b")" * MAX_DEPTH)) == 1
    with pytest.raises(ProtocolError, match="deeper than the limit of 64"):
        parse(b"(" * (MAX_DEPTH + 1))


@given(st.lists(expressions, max_size=4), st.sampled_from([" ", "\t", " \r\n "]))
def test_round_trip(written, gap):
    assert parse(gap.join(write(expression, gap) for expression in written).encode()) == written


@given(st.lists(st.sampled_from([b"(", b")", b" ", b"\0", b"\xff"]) | st.binary(max_size=3), max_size=20))
def test_any_bytes_parse_to_something_that_parses_the_same_again(pieces):
    parsed = parse(b"".join(pieces))
    text = " ".join(write(expression, " ") for expression in parsed)
    assert parse(text.replace("\ufffd", "\xff").encode("latin-1")) == parsed
