"""The rules, with no physics. The expected places and times are the real server's."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from arena.referee import fouls, pass_mode, placement, restarts
from arena.referee.game import Ball, Collision, Footballer, Game, MatchOptions
from arena.referee.ruling import rule
from comms.monitor.snapshot import FoulKind
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

LEFT, RIGHT = Side.LEFT, Side.RIGHT


class Match:
    """Left 7 and 8, and right 7, all far from anything."""

    def __init__(self, mode=PlayMode.PLAY_ON, **rules):
        self.game = Game(MatchOptions(**rules), mode=mode)
        self.taker, self.mate = self.add(LEFT, 7, -6, 7), self.add(LEFT, 8, -6, -7)
        self.opponent = self.add(RIGHT, 7, 6, 7)

    def add(self, side, number, x, y):
        self.game.players.append(Footballer(side, number, Point(x, y)))
        return self.game.players[-1]

    def run(self, seconds=0.02):
        for _ in range(round(seconds * 50)):
            rule(self.game)
        return self.game.mode

    def ball_to(self, x, y, z=0.042, velocity=(0, 0, 0)):
        self.game.ball = Ball(Point(x, y), z, velocity)
        return self.run()

    def touch(self, player):
        self.game.touching_ball = [player]
        self.run()
        self.game.touching_ball = []
        return self.game.mode

    def collide(self, *pairs):
        self.game.collisions = [
            Collision(a, b, Point((a.position.x + b.position.x) / 2, (a.position.y + b.position.y) / 2))
            for a, b in pairs
        ]
        self.run()
        self.game.collisions = []

    def restart(self, mode, x, y):
        self.ball_to(x, y)
        self.game.set_mode(mode)
        self.run(1.1)

    def score_right_goal(self):
        return self.ball_to(15.01, 0)

    @property
    def fouls(self):
        return [(foul.kind, foul.side, foul.number) for foul in self.game.fouls]


def near(x, y):
    return pytest.approx((x, y), abs=1e-3)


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


@pytest.mark.parametrize(("number", "height", "seconds"), [(5, 0.1, 15), (5, 0.2, 30), (1, 0.1, 30), (1, 0.2, 60)])
def test_an_incapable_player_is_held_up_and_put_beside_the_field(number, height, seconds):
    match = Match()
    player = match.add(RIGHT, number, 8, 0)
    player.height = height
    match.ball_to(0, 1)
    match.run(seconds - 0.02)
    assert not match.fouls
    match.run()
    assert player.height == pytest.approx(1.02)
    match.run(0.48)
    assert (player.position, player.height) == ((8, 0), pytest.approx(1.26))
    match.run(1)
    assert (player.position, player.height) == (near(0.6 * (7 - number), -10.5), 0.4)
    assert match.fouls == [(FoulKind.INCAPABLE, RIGHT, number)] * 26


def test_getting_up_or_lying_beside_the_field_stops_the_count():
    match = Match()
    match.mate.position, match.mate.height = Point(0, 10.5), 0.1
    for height, seconds in ((0.1, 14), (0.3, 0.6)) * 3:
        match.taker.height = height
        match.run(seconds)
    assert not match.fouls


@pytest.mark.parametrize(("newcomer", "removed", "place"), [(5, 5, (-12.8, -1.5)), (1, 4, (-14, 3.4))])
def test_a_fourth_defender_is_put_out_of_the_area_but_never_the_goalkeeper(newcomer, removed, place):
    match = Match()
    players = {number: match.add(LEFT, number, -14, y) for number, y in ((2, 0), (3, 1), (4, 2.9))}
    match.run()
    players[newcomer] = match.add(LEFT, newcomer, -13.3, -1.5)
    match.run(0.1)
    assert match.fouls == [(FoulKind.ILLEGAL_DEFENCE, LEFT, removed)]
    assert players[removed].position == near(*place)


@pytest.mark.parametrize(
    ("side", "number", "culprit"), [(LEFT, 4, (LEFT, 4)), (LEFT, 1, (LEFT, 2)), (RIGHT, 4, (RIGHT, 4))]
)
def test_a_third_robot_in_contact_is_one_too_many(side, number, culprit):
    match = Match()
    first, second = match.add(LEFT, 2, 4, 0), match.add(RIGHT, 2, 4.2, 0)
    match.collide((first, second))
    assert not match.fouls
    match.collide((first, second), (match.add(side, number, 4.1, 0.2), second))
    assert match.fouls == [(FoulKind.TOUCHING, *culprit)]


def test_an_outnumbered_newcomer_stays_and_a_field_player_goes():
    match = Match()
    keeper, defender = match.add(RIGHT, 1, 4, 0), match.add(RIGHT, 2, 4.2, 0)
    match.collide((keeper, defender))
    match.collide((keeper, defender), (match.add(LEFT, 4, 3.8, 0), keeper))
    assert match.fouls == [(FoulKind.TOUCHING, RIGHT, 2)]
    assert defender.position == near(4.6, 0)


def charge(ball=(5, 5), speed=0.6, victim_speed=0.0, x=0.0, number=9):
    """Left walks along +x into right."""
    match = Match()
    match.charger, match.victim = match.add(LEFT, number, x, 0), match.add(RIGHT, 9, x + 0.2, 0)
    match.charger.velocities.extend([(speed, 0)] * 3)
    match.victim.velocities.extend([(victim_speed, 0)] * 3)
    match.ball_to(*ball)
    return match


@pytest.mark.parametrize(
    ("situation", "is_foul"),
    [
        ({}, True),
        ({"speed": 0.39}, False),
        ({"speed": -0.6}, False),
        ({"victim_speed": -0.6}, False),  # both charge
        ({"ball": (0, 0.6)}, True),  # at the opponent, not at the ball
        ({"ball": (0.6, 0)}, True),  # through the back of one who stands at the ball
        ({"ball": (0.6, 0), "victim_speed": 0.5}, True),
        ({"ball": (0.13, 0.05)}, False),  # the contact is at the ball
        ({"x": -14, "number": 1}, False),
        ({"x": -12, "number": 1}, True),
    ],
)
def test_charging(situation, is_foul):
    match = charge(**situation)
    match.collide((match.victim, match.charger))
    assert match.fouls == ([(FoulKind.CHARGING, LEFT, match.charger.number)] if is_foul else [])


@pytest.mark.parametrize(("wait", "is_foul"), [(0.9, False), (1.0, True)])
@pytest.mark.parametrize("excuse", ["touch", "move"])
def test_a_recent_touch_or_referee_move_excuses_a_charge(excuse, wait, is_foul):
    match = charge()
    if excuse == "touch":
        match.touch(match.charger)
    else:
        placement.shift(match.game, match.victim, match.victim.position)
    match.run(wait)
    match.collide((match.charger, match.victim))
    assert bool(match.fouls) is is_foul


def test_winding_the_clock_back_grants_no_immunity():
    match = charge()
    match.touch(match.charger)
    match.run(2)
    match.game.set_time(0)
    match.collide((match.charger, match.victim))
    assert match.fouls


def test_a_contact_that_began_fairly_stays_fair_for_a_moment():
    match = charge(speed=0.1)
    match.collide((match.charger, match.victim))
    match.charger.velocities.extend([(0.6, 0)] * 3)
    for _ in range(9):
        match.collide((match.charger, match.victim))
    assert not match.fouls
    match.collide((match.charger, match.victim))
    assert match.fouls


def test_a_colliding_limb_freezes_for_one_second_in_three():
    match = Match()
    match.taker.colliding_limbs = 0b0101
    frozen = []
    for _ in range(200):
        match.run()
        frozen.append(fouls.frozen_limbs(match.game, match.taker))
    assert frozen == [[0, 2]] * 50 + [[]] * 100 + [[0, 2]] * 50
    assert match.fouls == [(FoulKind.SELF_COLLISION, LEFT, 7)] * 2
    match.score_right_goal()
    assert not fouls.frozen_limbs(match.game, match.taker)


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
