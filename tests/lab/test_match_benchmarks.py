import shlex
import sys

from lab import bench


def test_halves_against_a_peer_are_played_on_both_sides():
    peer = f"{shlex.quote(sys.executable)} -m eleven start --host {{host}} --port {{port}} --name {{team}}"
    assert bench.measure("match", bench.Options(peers={"twin": peer}, quick=True)) == {
        "match_twin_halves": 2,
        "match_twin_halves_ahead": 0,
        "match_twin_goals_for": 0,
        "match_twin_goals_against": 0,
    }


def test_an_experiment_gives_its_record():
    figures = bench.measure("experiments", bench.Options(quick=True))
    assert figures["experiment_voting_silent_games"] == figures["experiment_voting_silent_drawn"] == 1
    assert figures["experiment_voting_silent_crashed"] == 0


def test_a_search_of_one_generation_has_a_rate():
    (rate,) = bench.measure("optimiser", bench.Options(quick=True)).values()
    assert rate > 0
