import gzip
import random
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from team.recording.squeeze import expand, squeeze

VERSION_1 = Path(__file__).parents[1] / "data" / "version1" / "recording.jsonl.gz"
LIMIT = 2**24
PIECES = ["0", "7", "-", ".", "00", "0.00", "-0.00", "12.5", "99999999.999", "1e5", " ", "%", "%s", ")(", "(ax ", "é"]


@pytest.fixture(scope="module")
def exchanges():
    return [line for line in gzip.decompress(VERSION_1.read_bytes()).splitlines() if line.endswith(b'"exchange"}')]


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), max_size=6))
def test_any_lines_come_back_byte_for_byte(texts):
    lines = [text.encode() for text in texts]
    assert expand(squeeze(lines, [index % 2 for index in range(len(lines))]), LIMIT) == lines


def test_real_exchanges_come_back_and_take_under_half_of_what_gzip_needs(exchanges):
    packed = squeeze(exchanges, [b'"number":7' in line for line in exchanges])
    assert expand(packed, LIMIT) == exchanges
    assert len(packed) < 0.5 * len(zlib.compress(b"\n".join(exchanges), 2))


def test_damage_gives_lines_or_a_value_error_and_nothing_worse(exchanges):
    packed, chance, refused = squeeze(exchanges[:8], [0] * 8), random.Random(1), 0
    for _ in range(200):
        damaged = bytearray(packed[: chance.choice([len(packed), chance.randrange(1, len(packed))])])
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        try:
            expand(bytes(damaged), LIMIT)
        except ValueError:
            refused += 1
    assert refused > 100


def test_a_template_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="limit"):
        expand(squeeze([b"x" * 5000], [0]), 1000)
