"""Halves, goals, a ball that is out, and the restarts that follow."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from arena.referee import restarts
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode
from tests.arena.referee.scenes import LEFT, RIGHT, Match, near


def test_two_halves_with_automatic_kick_offs():
    match = Match(PlayMode.BEFORE_KICK_OFF, half_seconds=20, kick_off_after=2)
    assert (match.run(2), match.game.time) == (PlayMode.BEFORE_KICK_OFF, 0)
    assert match.run() is PlayMode.KICK_OFF_LEFT
    assert (match.run(20), match.game.half) == (PlayMode.BEFORE_KICK_OFF, 2)
    assert match.run(2) is PlayMode.KICK_OFF_RIGHT
    assert (match.run(25), match.game.time) == (PlayMode.GAME_OVER, 2000)


def test_nobody_kicks_off_by_default_and_left_opens_after_a_named_side():
    match = Match(PlayMode.BEFORE_KICK_OFF, half_seconds=1)
    assert match.run(40) is PlayMode.BEFORE_KICK_OFF
    restarts.kick_off(match.game, LEFT)
    match.run(2)
    restarts.kick_off(match.game)
    assert match.game.mode is PlayMode.KICK_OFF_LEFT


def test_before_kick_off_the_ball_is_held_and_players_stay_in_their_halves():
    match = Match(PlayMode.BEFORE_KICK_OFF)
    match.taker.position, match.opponent.position, match.mate.position = Point(-0.05, 4), Point(-3, 0), Point(-0.3, 0)
    match.ball_to(3, 3)
    assert match.game.ball.position == (0, 0)
    assert [each.position for each in match.game.players] == [(-2.5, 4), (-0.3, 0), (2.5, 0)]


def test_at_a_kick_off_the_circle_belongs_to_the_takers():
    match = Match(PlayMode.KICK_OFF_LEFT)
    match.taker.position, match.mate.position, match.opponent.position = Point(1, 0), Point(1, 1.8), Point(1.5, -1)
    match.run()
    assert [each.position for each in match.game.players] == [(1, 0), (-2.5, 1.8), (2.5, -1)]


def test_a_goal_pauses_three_seconds_and_the_other_team_kicks_off():
    match = Match()
    assert match.ball_to(14.99, 0) is PlayMode.PLAY_ON
    assert match.ball_to(-15.0, 1.0) is PlayMode.GOAL_RIGHT
    assert match.run(2.98) is PlayMode.GOAL_RIGHT
    assert match.run() is PlayMode.KICK_OFF_LEFT
    assert (match.game.score, match.game.ball.position) == ({LEFT: 0, RIGHT: 1}, (0, 0))


@pytest.mark.parametrize(
    ("position", "velocity", "mode"),
    [
        ((15.7, 0, 0.3), (40, 0, 0), PlayMode.GOAL_LEFT),  # through the net in one cycle
        ((15.1, 0, 0.9), (5, 0, 0), PlayMode.GOAL_KICK_RIGHT),
        ((15.1, 1.2, 0.1), (5, 0, 0), PlayMode.GOAL_KICK_RIGHT),
        ((15.7, 0, 0.1), (-1, 0, 0), PlayMode.GOAL_KICK_RIGHT),
    ],
)
def test_only_the_goal_mouth_scores(position, velocity, mode):
    match = Match()
    match.touch(match.taker)
    assert match.ball_to(*position, velocity) is mode


@pytest.mark.parametrize(
    ("inside", "outside", "mode", "spot"),
    [
        ((3, 10.04), (3.1, 10.05), PlayMode.KICK_IN_RIGHT, (3, 9.958)),
        ((-4, -10), (-4, -10.2), PlayMode.KICK_IN_RIGHT, (-4, -9.958)),
        ((15.04, 4), (15.05, 4), PlayMode.GOAL_KICK_RIGHT, (14, 0)),
        ((-15, -2), (-15.1, -2), PlayMode.CORNER_KICK_RIGHT, (-14.958, -5.483)),
    ],
)
def test_a_ball_out_is_placed_after_a_second(inside, outside, mode, spot):
    match = Match()
    match.touch(match.taker)
    assert match.ball_to(*inside) is PlayMode.PLAY_ON
    assert match.ball_to(*outside) is mode
    assert match.touch(match.opponent) is mode
    match.run(0.96)
    assert match.game.ball.position == outside
    match.run()
    assert match.game.ball.position == near(*spot)


def test_a_ball_that_nobody_has_touched_causes_no_restart():
    assert Match().ball_to(0, 11) is PlayMode.PLAY_ON


def test_a_restart_clears_opponents_and_steps_the_takers_back_once():
    match = Match()
    match.taker.position, match.opponent.position = Point(4.8, 5), Point(5, 3.2)
    match.restart(PlayMode.FREE_KICK_LEFT, 5, 5)
    assert (match.taker.position, match.opponent.position) == (near(4.5, 5), (7.5, 3.2))
    match.taker.position = Point(4.8, 5)
    match.run()
    assert match.taker.position == (4.8, 5)


def test_an_opponent_with_no_room_behind_goes_inwards():
    match = Match()
    match.opponent.position = Point(14, 6)
    match.restart(PlayMode.CORNER_KICK_LEFT, 14.958, 5.483)
    assert match.opponent.position == near(14, 2.983)


def test_a_free_kick_in_a_penalty_area_moves_to_its_corner():
    match = Match()
    match.restart(PlayMode.DIRECT_FREE_KICK_LEFT, 14, -1)
    assert match.game.ball.position == near(13.2, -3)


def test_a_goal_kick_is_taken_once_the_ball_leaves_the_area():
    match = Match()
    match.opponent.position = Point(-13.5, 2)
    match.restart(PlayMode.GOAL_KICK_LEFT, -14, 0)
    assert match.opponent.position == near(-10.7, 2)
    for _ in range(10):
        assert match.touch(match.taker) is PlayMode.GOAL_KICK_LEFT
    assert match.ball_to(-13.1, 0) is PlayMode.PLAY_ON
    match.run(1)
    assert match.touch(match.taker) is PlayMode.FREE_KICK_RIGHT


def test_the_ball_is_dropped_after_fifteen_seconds():
    match = Match()
    match.restart(PlayMode.GOAL_KICK_LEFT, -14, 0)
    match.taker.position = Point(-12.5, 4)
    assert match.run(13.9) is PlayMode.GOAL_KICK_LEFT
    assert match.run() is PlayMode.PLAY_ON
    assert (match.game.ball.position, match.taker.position) == (near(-13.2, 3), near(-12.5, 0.5))
    match.touch(match.taker)
    match.run(1)
    assert match.touch(match.taker) is PlayMode.PLAY_ON


@pytest.mark.parametrize(("gap", "mode"), [(0.06, PlayMode.PLAY_ON), (0.08, PlayMode.FREE_KICK_RIGHT)])
def test_a_second_touch_a_tenth_of_a_second_later_is_a_double_touch(gap, mode):
    match = Match(PlayMode.KICK_OFF_LEFT)
    assert match.touch(match.taker) is PlayMode.PLAY_ON
    match.run(gap)
    assert match.touch(match.taker) is mode


@pytest.mark.parametrize(
    ("second", "x", "mode"),
    [
        (None, 0, PlayMode.GOAL_KICK_RIGHT),
        ("mate", 1.9, PlayMode.GOAL_KICK_RIGHT),
        ("mate", 2.1, PlayMode.GOAL_LEFT),
        ("opponent", 0.5, PlayMode.GOAL_LEFT),
    ],
)
def test_no_goal_straight_from_the_kick_off(second, x, mode):
    match = Match(PlayMode.KICK_OFF_LEFT)
    match.touch(match.taker)
    match.ball_to(x, 0)
    if second:
        match.touch(getattr(match, second))
    assert match.score_right_goal() is mode


def test_two_robots_may_dribble_from_the_kick_off_and_score():
    match = Match(PlayMode.KICK_OFF_LEFT)
    match.game.players.remove(match.mate)
    for _ in range(10):
        match.touch(match.taker)
    assert match.score_right_goal() is PlayMode.GOAL_LEFT


@pytest.mark.parametrize(
    ("restart", "goal_x", "mode"),
    [
        (PlayMode.KICK_IN_LEFT, 15.1, PlayMode.GOAL_KICK_RIGHT),
        (PlayMode.FREE_KICK_LEFT, 15.1, PlayMode.GOAL_KICK_RIGHT),
        (PlayMode.DIRECT_FREE_KICK_LEFT, 15.1, PlayMode.GOAL_LEFT),
        (PlayMode.CORNER_KICK_LEFT, 15.1, PlayMode.GOAL_LEFT),
        (PlayMode.CORNER_KICK_LEFT, -15.1, PlayMode.CORNER_KICK_RIGHT),
    ],
)
def test_goals_straight_from_restarts(restart, goal_x, mode):
    match = Match()
    match.restart(restart, 10, 0)
    assert match.touch(match.taker) is PlayMode.PLAY_ON
    assert match.ball_to(goal_x, 0) is mode


def test_offside_is_left_only_by_the_trainer():
    match = Match(PlayMode.OFFSIDE_LEFT)
    match.run(20)
    assert match.touch(match.taker) is PlayMode.OFFSIDE_LEFT


points = st.builds(Point, st.floats(-15, 15), st.floats(-10, 10))


@given(points, st.sampled_from([mode for mode in PlayMode if mode.phase in (Phase.KICK_IN, Phase.FREE_KICK)]))
def test_a_whole_team_cleared_from_one_spot_lands_apart_and_stays_put(spot, mode):
    match = Match()
    match.game.players.clear()
    match.restart(mode, *spot)
    team = [match.add(mode.side.other, number, *match.game.spot) for number in range(1, 12)]
    match.run(0.2)
    places = [player.position for player in team]
    match.run()
    assert places == [player.position for player in team]
    assert min(math.dist(a, b) for index, a in enumerate(places) for b in places[:index]) > 0.4
    assert min(math.dist(place, match.game.spot) for place in places) > 2
