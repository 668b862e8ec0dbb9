"""Both formats of the shoot-out, with the whole players on the arena."""

from itertools import islice

from arena.referee.game import MatchOptions
from lab.bench import Options
from lab.bench.nao.shoot_out import shoot_out
from lab.matches.match import Match
from soccer.play_modes import PlayMode
from team.settings.config import load_config
from tests.samples import sampled


@sampled(0.95, broken=0.5)
def test_in_turns_each_side_shoots_in_time(seed):
    left, right = islice(shoot_out(Options(), seed), 2)
    assert left.touches >= 1
    assert right.touches >= 1
    assert max(left.seconds, right.seconds) < 15


@sampled(0.99, broken=0.4)
def test_on_the_older_server_the_right_teams_taker_gives_no_goal_away(seed):
    left, right = (load_config(None, name=name, penalty_shootout=True) for name in "AB")
    options = MatchOptions(kick_off_after=3, penalty_shootout=True)
    match = Match({1: left.player(1)}, {1: right.player(1), 11: right.player(11)}, seed, options)
    for _ in range(400):
        match.step()
    assert match.simulation.game.mode is PlayMode.KICK_OFF_LEFT
