import gzip
import io
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.console import Console
from scipy import stats

from basics.documents import load_document, parse_document
from basics.errors import UserError
from comms.monitor.log_file import MonitorLog
from comms.simspark.monitor_reader import MonitorReader
from lab.league.league_file import League
from lab.league.outcome import Outcome
from lab.league.results import Played
from lab.league.significance import judge, sign_flip_p_value
from lab.league.standings import Standings
from lab.league.stream_log import StreamLog
from lab.league.summary import show
from team.settings.config import load_config

ROOT = Path(__file__).parents[3]


def test_in_a_round_robin_every_pair_meets_equally_on_both_sides():
    league = parse_document("games: 4\nteams: {a: , b: , c: }", League, "league")
    assert Counter(each.sides for each in league.fixtures) == {(x, y): 2 for x in "abc" for y in "abc" if x != y}
    assert len({league.seed_of(each) for each in league.fixtures}) == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("teams: {a: }", "from 2 to 24 teams"),
        ("teams: {a: , ../b: }", "a team's name"),
        ("teams: {a: , b: {command: ./start.sh}}", r"teams.b.command: needs \{port\}"),
        ('teams: {a: , b: {command: "a\' {port}"}}', "cannot be split"),
        ("teams: {a: , b: {command: 'a {port}', config: c}}", "not both"),
        ("teams: {a: , b: }\nbaseline: c", "baseline must be one of"),
        ("teams: {a: , b: }\ngames: 0", "line 2: games"),
        ("teams: {a: , b: }\nversion: 2", "line 2: version"),
    ],
)
def test_a_bad_league_file_names_its_cause(text, cause):
    with pytest.raises(UserError, match=cause):
        parse_document(text, League, "league")


@pytest.mark.parametrize("name", ["navigation", "marking", "communication"])
def test_an_experiments_teams_differ_in_its_one_setting(name):
    league = load_document(ROOT / "experiments" / f"{name}.yaml", League)
    tactics = [load_config(ROOT / "experiments" / entry.config).file.tactics for entry in league.teams.values()]
    assert len({getattr(each, name) for each in tactics}) == len(tactics)
    assert all(each.model_dump(exclude={name}) == tactics[0].model_dump(exclude={name}) for each in tactics)
    assert (league.games, league.duration) == (20, 150)


@given(st.lists(st.integers(-4, 4), min_size=2, max_size=8))
def test_the_exact_test_agrees_with_scipy(differences):
    expected = stats.permutation_test([differences], np.sum, permutation_type="samples").pvalue
    assert sign_flip_p_value(differences) == pytest.approx(expected)


def test_the_interval_is_students():
    differences = [2, 0, 1, -1, 3, 1, 0, 2, 1, 1, 2, 0]
    verdict = judge(differences, 0.05)
    assert verdict.interval == pytest.approx(stats.ttest_1samp(differences, 0).confidence_interval())
    assert verdict.significant


@pytest.mark.parametrize("differences", [[], [5], [1, 1, 1], [0] * 20])
def test_too_little_evidence_is_not_significant(differences):
    assert not judge(differences, 0.05).significant


def test_equal_teams_are_seldom_called_different():
    goals = np.random.default_rng(1).poisson(0.7, (400, 2, 20))
    assert np.mean([judge((a - b).tolist(), 0.05).significant for a, b in goals]) <= 0.05


def test_a_crash_is_shown_and_not_counted_as_a_draw():
    league = League(teams={"a": {}, "b": {}}, games=3)
    outcomes = [Outcome(score=(0, 1)), Outcome(score=(3, 0)), Outcome(note="It broke.\x1b[2J")]
    standings = Standings(league, {f: Played(o, Path("m")) for f, o in zip(league.fixtures, outcomes, strict=True)})
    assert standings.table() == [("b", (2, 2, 0, 0, 4, 0)), ("a", (2, 0, 0, 2, 0, 4))]
    show(standings, Console(file=(text := io.StringIO())))
    assert re.search(r"a - b +2 +0-0-2 +0:4 +1 +-2.00 ", text.getvalue())
    assert "not significant" in text.getvalue()
    assert "It broke.\\x1b" in text.getvalue()


def standings_of(outcomes, **keys):
    """`outcomes` are those of the games of a league of `a` and `b`, which `keys` may have changed since."""
    fixtures = League(teams={"a": {}, "b": {}}, games=len(outcomes)).fixtures
    league = League(**{"teams": {"a": {}, "b": {}}, "games": len(outcomes)} | keys)
    return Standings(league, {f: Played(o, Path("m")) for f, o in zip(fixtures, outcomes, strict=True)})


@pytest.mark.parametrize("stop_early", [False, True])
def test_copies_of_a_game_are_no_evidence(stop_early):
    wins = [Outcome(score=(1, 0)), Outcome(score=(0, 1))] * 10
    [different] = standings_of(wins, stop_early=stop_early).comparisons()
    copies = [each.model_copy(update={"fingerprint": "the same"}) for each in wins]
    [copied] = standings_of(copies, stop_early=stop_early).comparisons()
    assert (different.difference.significant, copied.difference.significant) == (True, False)
    assert "18 of the games are exact copies" in copied.statement()


@pytest.mark.parametrize("keys", [{"baseline": "a"}, {"teams": {"b": {}, "a": {}}}])
def test_games_count_whichever_way_round_the_file_names_their_teams(keys):
    outcomes = [Outcome(score=(3, 0), failed_calls=(5, 0)), Outcome(score=(1, 2), failed_calls=(0, 2))]
    [comparison] = standings_of(outcomes, **keys).comparisons()
    assert (comparison.team, comparison.record, comparison.difference.mean) == ("b", (2, 0, 0, 2, 1, 5), -2)
    assert "7 calls of the tactic of a failed" in comparison.statement()


def test_games_between_other_teams_stay_in_the_table_when_one_becomes_the_baseline():
    standings = standings_of([Outcome(score=(3, 0))], teams={"a": {}, "b": {}, "c": {}}, baseline="c")
    assert standings.table()[0] == ("a", (1, 1, 0, 0, 3, 0))


def test_a_thinned_log_keeps_the_changes_and_fouls_of_the_frames_left_out(tmp_path):
    full, delta = gzip.decompress((ROOT / "tests" / "data" / "monitor-excerpt.log.gz").read_bytes()).splitlines()
    scene = delta[delta.index(b"(RDS") :]
    unchanged = re.sub(rb" \(SLT[^)]*\)", b"", scene)
    frames = [full, b"((time 0.04)(foul 1 1 1 7)(score_left 4))" + scene, b"((time 0.2)(foul 2 1 2 8))" + unchanged]
    log, reader = StreamLog(tmp_path / "log.gz"), MonitorReader()
    for payload, time in zip(frames, (0, 0.04, 0.2), strict=True):
        log.add(payload, time)
        live = reader.read(payload)
    log.close()
    first, last = MonitorLog(tmp_path / "log.gz")
    assert (last.game, last.ball) == (live.game, live.ball)
    assert [r.parts() for r in last.robots] == [r.parts() for r in live.robots] != [r.parts() for r in first.robots]
    assert [foul.number for foul in last.fouls] == [7, 8]
