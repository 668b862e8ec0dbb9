import io
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from rich.console import Console
from typer.testing import CliRunner

from eleven.commands.league import app
from lab.league.league_file import League
from lab.league.outcome import Outcome
from lab.league.results import Played
from lab.league.sequential import judge_sequentially
from lab.league.significance import judge
from lab.league.standings import Standings
from lab.league.summary import show

RELEASED = Path(__file__).parents[2] / "data" / "version1" / "league"


def standings(threats, **keys):
    """Goalless games, in which `a` has the given lead in threat. None stands for a game that is still to be played."""
    league = League(teams={"a": {}, "b": {}}, games=len(threats), **keys)
    played = {
        fixture: Played(
            Outcome(score=(0, 0), measures={"threat": (lead, 0) if fixture.game % 2 else (0, lead)}), Path()
        )
        for fixture, lead in zip(league.fixtures, threats, strict=True)
        if lead is not None
    }
    return Standings(league, played)


@pytest.mark.parametrize("draw", [lambda r, n: r.poisson(0.3, n), lambda r, n: r.lognormal(0, 1.5, n)])
def test_equal_teams_are_seldom_called_different_though_every_round_is_looked_at(draw, monkeypatch):
    monkeypatch.setattr("lab.league.sequential._interval", lambda *_: None)  # which takes nearly all the time
    random = np.random.default_rng(1)
    leagues = [(draw(random, 100) - draw(random, 100)).tolist() for _ in range(1000)]
    assert np.mean([judge_sequentially(rounds, 0.05, 1).decided for rounds in leagues]) <= 0.05


def test_a_clear_difference_is_found_early_and_later_rounds_change_nothing():
    rounds = np.random.default_rng(2).normal(1.0, 1.0, 100).tolist()
    answer = judge_sequentially(rounds, 0.05, 0.05)
    assert answer.difference.significant
    assert answer.rounds < 30
    assert 0 <= answer.difference.interval[0] < 1 < answer.difference.interval[1]
    assert judge_sequentially([*rounds[: answer.rounds], -50.0], 0.05, 0.05) == answer


def test_no_difference_becomes_an_answer_once_it_is_shown_to_be_negligible():
    answer = judge_sequentially(np.random.default_rng(3).normal(0, 0.3, 200).tolist(), 0.05, 0.05, negligible=0.2)
    assert (answer.negligible, answer.difference.significant) == (True, False)
    assert answer.rounds < 100


@pytest.mark.parametrize("games", [4, 20, 200])
def test_goalless_games_give_an_interval_near_the_rule_of_three(games):
    assert judge([0] * games, 0.05).interval[1] == pytest.approx(3 / games, rel=0.4)
    interval = judge_sequentially([0.0] * (games // 2), 0.05, 1).difference.interval
    assert interval is None or interval[1] >= 3 / games


def test_the_named_measure_decides_and_not_the_goals():
    table = standings([0.3] * 40, verdict="threat", stop_early=True)
    show(table, Console(file=(text := io.StringIO()), width=120))
    assert "a is significantly better than b, by 0.30 expected goals a game" in text.getvalue()
    assert "+0.00 to +0.00" not in text.getvalue()
    assert "not significant" in standings([0.3] * 40).comparisons()[0].statement()


def test_games_that_end_out_of_turn_wait_for_those_before_them():
    assert not standings([0.3, None, *[0.3] * 38], verdict="threat", stop_early=True).sequential("a", "b").decided


def test_results_of_the_first_release_open_and_are_measured_from_their_logs(tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "league")
    arguments = [str(folder / "ab.yaml"), "--out", str(folder / "stored"), "--table", "--json"]
    report = json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)
    released = json.loads((folder / "printed.json").read_text())
    assert report["table"] == released["table"]
    assert released["comparisons"][0].keys() <= report["comparisons"][0].keys()
    assert [sum(each["measures"]["territory"]) for each in report["matches"]] == [1, 1]
