"""Fouls, and where the referee puts those who commit them."""

import pytest

from arena.referee import fouls, placement
from comms.monitor.snapshot import FoulKind
from soccer.geometry import Point
from tests.arena.referee.scenes import LEFT, RIGHT, Match, near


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
