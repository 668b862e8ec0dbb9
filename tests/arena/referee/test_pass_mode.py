"""Pass mode, and the ban on goals that follows it."""

import pytest

from arena.referee import pass_mode
from soccer.geometry import Point
from soccer.play_modes import PlayMode
from tests.arena.referee.scenes import Match, near


def passing():
    match = Match()
    match.taker.position, match.opponent.position = Point(-0.4, 0), Point(1.05, 0)
    return match


@pytest.mark.parametrize(
    "spoil",
    [
        lambda match: setattr(match.taker, "position", Point(-0.51, 0)),
        lambda match: setattr(match.opponent, "position", Point(0.99, 0)),
        lambda match: setattr(match.game.ball, "velocity", (0.06, 0, 0)),
        lambda match: match.game.touching_ball.append(match.mate),
        lambda match: match.game.set_mode(PlayMode.KICK_IN_LEFT),
    ],
)
def test_pass_mode_needs_every_condition(spoil):
    match = passing()
    spoil(match)
    pass_mode.request(match.game, match.taker)
    assert match.game.mode is not PlayMode.PASS_LEFT


def test_pass_mode_makes_room_for_four_seconds_and_cannot_be_had_again_for_three():
    match = passing()
    pass_mode.request(match.game, match.taker)
    match.opponent.position = Point(0, 0.9)
    assert match.run(3.98) is PlayMode.PASS_LEFT
    assert match.opponent.position == near(0, 1.1)
    assert match.run() is PlayMode.PLAY_ON
    for wait, mode in ((2.98, PlayMode.PLAY_ON), (0.02, PlayMode.PASS_LEFT)):
        match.run(wait)
        pass_mode.request(match.game, match.taker)
        assert match.game.mode is mode


@pytest.mark.parametrize(
    ("second", "x", "wait", "mode"),
    [
        ("taker", 3, 9, PlayMode.GOAL_KICK_RIGHT),
        ("taker", 3, 10, PlayMode.GOAL_LEFT),
        ("opponent", 3, 0, PlayMode.GOAL_KICK_RIGHT),
        ("mate", 0.9, 0, PlayMode.GOAL_KICK_RIGHT),
        ("mate", 1.0, 0, PlayMode.GOAL_LEFT),
    ],
)
def test_the_scoring_ban_after_a_pass(second, x, wait, mode):
    match = passing()
    pass_mode.request(match.game, match.taker)
    assert match.touch(match.taker) is PlayMode.PLAY_ON
    match.ball_to(x, 0)
    match.touch(getattr(match, second))
    match.run(wait)
    assert match.score_right_goal() is mode
