"""Both kinds of penalty shoot-out."""

import pytest

from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode
from tests.arena.referee.scenes import LEFT, RIGHT, Match


def test_a_shootout_taker_may_dribble_and_the_keeper_must_stay_in():
    match = Match(PlayMode.KICK_OFF_LEFT, penalty_shootout=True)
    match.opponent.position = Point(15.2, 0)
    for _ in range(10):
        assert match.touch(match.taker) is PlayMode.PLAY_ON
    match.opponent.position = Point(13.1, 0)
    assert match.run() is PlayMode.GOAL_LEFT
    match.run(10)
    assert match.game.score == {LEFT: 1, RIGHT: 0}


def in_turns():
    """Each side's taker stands 4.5 m into the other's half, and the right has a goalkeeper."""
    match = Match(PlayMode.BEFORE_KICK_OFF, alternating_shootout=True, kick_off_after=1)
    match.taker.position, match.opponent.position = Point(4.5, 0), Point(-4.5, 0)
    match.keeper = match.add(RIGHT, 1, 14, 0)
    assert match.run(1.1) is PlayMode.KICK_OFF_LEFT
    return match


def test_in_the_later_shootout_the_teams_take_turns_of_25_seconds():
    match = in_turns()
    assert (match.game.ball.position, match.taker.position) == ((6, 0), (4.5, 0))
    assert match.touch(match.taker) is PlayMode.PLAY_ON
    assert match.score_right_goal() is PlayMode.GOAL_LEFT
    assert match.run(3.1) is PlayMode.KICK_OFF_RIGHT
    assert match.game.ball.position == (-6, 0)
    assert match.run(24.5) is PlayMode.KICK_OFF_RIGHT
    assert match.run(0.5) is PlayMode.BEFORE_KICK_OFF
    assert match.run(3.1) is PlayMode.KICK_OFF_LEFT
    assert match.ball_to(15.2, 2) is PlayMode.BEFORE_KICK_OFF


def test_in_the_later_shootout_defenders_who_interfere_concede():
    match = in_turns()
    assert match.touch(match.opponent) is PlayMode.GOAL_LEFT
    match = in_turns()
    match.keeper.position = Point(13.1, 0)
    assert match.run() is PlayMode.GOAL_LEFT


@pytest.mark.parametrize("goals", ["10" * 3, "01" * 3, "11" * 4 + "10", "00" * 5 + "11" + "01", "00" * 15])
def test_the_later_shootout_ends_as_soon_as_it_is_decided(goals):
    match = in_turns()
    for goal in goals:
        assert match.game.mode.phase is Phase.KICK_OFF
        match.ball_to(15.1 * match.game.mode.side.sign, 0 if goal == "1" else 3)
        match.run(3.1)
    assert match.game.mode is PlayMode.GAME_OVER
