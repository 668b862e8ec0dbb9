"""Stored percepts, damaged in seeded ways. So these tests have the same inputs on every machine."""

import gzip
import json
import random
import re
from itertools import pairwise
from pathlib import Path

import pytest

from soccer.play_modes import Side
from team.agent import Agent, Revision
from team.observation.kinds import KINDS, to_json
from team.observation.reporter import Counts, Reporter
from team.observation.stream import Stream
from team.processes.watchdog import Watchdog
from tests.team.running_team import shipped_config

DATA = Path(__file__).parents[1] / "data"
# Number 7's, around a kick-off on the arena, with its team-mates' votes.
WITH_VOTES = gzip.decompress((DATA / "percepts-with-votes.txt.gz").read_bytes()).splitlines()
FROM_THE_REAL_SERVER = [
    json.loads(line)["received"].encode()
    for line in gzip.decompress((DATA / "match-excerpt.jsonl.gz").read_bytes()).splitlines()
]


def answer_all(number, percepts):
    """Returns the agent's clock after each percept."""
    stream, counts, times = Stream(), Counts(number), []
    revision = Revision(shipped_config().player(number), 0)
    agent = Agent(Reporter(counts, Side.LEFT, 1, 0.0, 0.02), revision, Watchdog(None))
    with stream.subscribe(*KINDS) as subscription:
        for percept in percepts:
            reply = agent.answer([percept], stream)
            assert re.fullmatch(rb"(\(\w+( -?[\d.]+)*\)|\(say [^\s()]{20}\))*\(syn\)", reply)
            agent.describe(stream)
            times.append(counts.time)
        assert [notice.detail for notice in stream.notices] == []
        assert json.loads(to_json(subscription.drain()))
    return times


def mutated(payload, chance):
    """Numbers replaced by extreme ones, and spans cut out, repeated or overwritten."""
    for _ in range(chance.randint(1, 6)):
        numbers = list(re.finditer(rb"-?\d+\.\d+", payload))
        if numbers and chance.random() < 0.6:
            start, end = chance.choice(numbers).span()
            new = chance.choice([b"0", b"-0", b"1e-300", b"-179", b"199", b"9999", b"1e8", b"1e308", b"nan", b"-inf"])
        else:
            start, end = sorted(chance.randint(0, len(payload)) for _ in range(2))
            new = chance.choice([b"", 2 * payload[start:end], chance.randbytes(8)])
        payload = payload[:start] + new + payload[end:]
    return payload


def shifted(payload, seconds):
    """Both the server's clock and the game's."""
    return re.sub(rb"\((now|t) ([\d.]+)\)", lambda at: b"(%s %.2f)" % (at[1], float(at[2]) + seconds), payload)


@pytest.mark.parametrize("number", [1, 2, 7])
def test_no_corruption_of_real_percepts_makes_a_player_fail_or_send_nonsense(number):
    chance, percepts = random.Random(number), 3 * WITH_VOTES + FROM_THE_REAL_SERVER
    answer_all(number, [mutated(each, chance) if chance.random() < 0.5 else each for each in percepts])


@pytest.mark.parametrize("lasting", [False, True], ids=["for one cycle", "for good"])
@pytest.mark.parametrize("seconds", [-1e7, -300, -5.5, -0.1, 0.5, 300, 1e7])
def test_time_that_steps_back_or_leaps_fails_no_stage_and_the_team_s_clock_runs_on(seconds, lasting):
    moved = range(120, len(WITH_VOTES) if lasting else 121)
    times = answer_all(7, [shifted(each, seconds) if at in moved else each for at, each in enumerate(WITH_VOTES)])
    assert all(0 <= later - earlier < 1 for earlier, later in pairwise(times[100:]))
    assert times[-1] - times[100] == pytest.approx(0.02 * len(times[101:]), abs=0.55)
