"""The choice on the ball, offers, defence, and the goalkeeper's geometry."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer.abilities import Abilities
from soccer.competitions import SIMSPARK
from soccer.geometry import Point, Pose
from strategy.defence import observe_speed
from strategy.goalkeeping import guarding_position, passing_point
from strategy.offers import open_place
from strategy.on_ball import BallPlay, BallScene, weigh_options
from strategy.race import RUNNER
from strategy.set_plays import Place
from strategy.settings import Settings

FIELD = SIMSPARK.field
SKILLS = Abilities(1.0, 0.6, 3.0, 12.0, 1.0)
STRIKER = SKILLS._replace(shortest_strike=3.5, longest_strike=3.5)
points = st.builds(Point, st.floats(-15, 15), st.floats(-10, 10))


def runners(places, first_number):
    return np.array([(n, *at, 0, 0, 1, 0, 0.2) for n, at in enumerate(places, first_number)], RUNNER)


def weigh(ball, mates=(), opponents=(), free=math.inf, ban=0.0, last=None, hero=None, skills=SKILLS, restart=False):
    ball, hero = Point(*map(float, ball)), Point(*(hero or (ball[0] - 0.4, ball[1])))
    sides = runners(mates, 3), runners(opponents, 2)
    return weigh_options(BallScene(ball, hero, *sides, free, ban, restart, False, skills, FIELD, Settings()), last)


def choose(*arguments, **keys):
    return weigh(*arguments, **keys)[0]


@given(points, st.lists(points, max_size=10), st.lists(points, max_size=11), st.sampled_from([SKILLS, STRIKER]))
def test_the_options_come_best_first_with_terms_that_add_up(ball, mates, opponents, skills):
    options = weigh(ball, mates, opponents, free=1.5, skills=skills)
    worths = [option.worth for option in options]
    assert worths == pytest.approx(sorted(worths, reverse=True))
    assert worths == pytest.approx([sum(option.terms) for option in options])
    assert all(0 <= option.goal_chance + option.keep_chance <= 1 + 1e-9 for option in options)


def test_a_strike_has_a_chosen_length_and_names_its_receiver():
    choice = choose((-3, 0), [(4, -3)], [(-2.9, 0.7), (1, 1.5)], free=0.8, skills=STRIKER._replace(longest_strike=9.0))
    assert (choice.play, choice.receiver) == (BallPlay.STRIKE, 3)
    assert choice.target.distance_to(Point(-3, 0)) > 6


def test_with_time_to_spare_the_running_kick_beats_a_strike_that_is_often_mishit():
    kicker = STRIKER._replace(
        shortest_running_kick=3.8, longest_running_kick=16.0, running_kick_error=0.04, running_kick_scatter=0.07
    )
    choice = choose((-8, 0), [(-4.3, 0.5), (5, 3)], [(-7, 2.5), (8, 0)], free=1.2, skills=kicker)
    assert (choice.play, choice.quick) == (BallPlay.STRIKE, False)


@pytest.mark.parametrize(("distance", "is_lofted"), [(3, False), (5, False), (9, True), (11, True)])
def test_a_shot_is_lofted_over_the_goalkeeper_once_it_would_come_down_below_the_crossbar(distance, is_lofted):
    kicker = STRIKER._replace(
        shortest_running_kick=3.8, longest_running_kick=16.0, running_kick_error=0.04, running_kick_scatter=0.07
    )
    choice = choose((15 - distance, 0), opponents=[(13.85, 0)], skills=kicker._replace(longest_kick=3.0))
    assert choice.goal_chance > 0.3
    assert (choice.target.distance_to(Point(15 - distance, 0)) > 15.5) == is_lofted


def test_a_player_offers_itself_out_of_an_opponents_shadow():
    assert open_place(6.0, 0.0, 0.0, 0.0, runners([(4, 5)], 2), 1.5, 1.5) == (6, 0)
    assert open_place(6.0, 0.0, 0.0, 0.0, runners([(4, 0.2)], 2), 1.5, 1.5)[1] < -1


@pytest.mark.parametrize("speed", [0.8, 3.0])
def test_the_opponents_speed_is_learned_despite_stops_and_leaps(speed):
    random, estimate = np.random.default_rng(1), 2.0
    for seen in random.choice([0.0, speed, 25.0], 300, p=[0.3, 0.65, 0.05]):
        estimate = observe_speed(estimate, seen + random.normal(0, 0.1))
    assert estimate == pytest.approx(speed, abs=0.25)


def test_it_shoots_only_as_far_as_its_kick_really_goes():
    assert choose((8, 0), opponents=[(12, 3)]).play is BallPlay.SHOOT
    assert choose((8, 0), opponents=[(12, 3)], skills=SKILLS._replace(longest_kick=5.0)).play is not BallPlay.SHOOT


def test_it_does_not_shoot_while_a_goal_would_not_count():
    choice = choose((10, 0), mates=[(12, 3)], ban=10.0)
    assert choice.play is not BallPlay.SHOOT
    assert choice.target.x < 15


def test_it_passes_to_the_free_forward():
    choice = choose((-3, 0), mates=[(6, 5), (6, -5)], opponents=[(7, 0), (7, 5), (3, 3)])
    assert choice.play is BallPlay.PASS
    assert choice.target.distance_to(Point(6, -5)) < 3


def test_it_kicks_past_a_robot_in_the_way():
    assert abs(choose((-3, 0), mates=[(8, 0)], opponents=[(-2, 0)]).target.y) > 2


def test_with_an_opponent_at_the_ball_it_conducts_rather_than_kicks():
    scene = {"ball": (0, 0), "mates": [(5, 0)], "opponents": [(0.1, 0.4), (9, 1)]}
    assert choose(**scene, free=0.2).play is BallPlay.CONDUCT
    assert choose(**scene).play is BallPlay.PASS


def test_it_walks_the_ball_over_an_open_line():
    assert choose((14.5, 0.2), opponents=[(14.5, 1.8)], free=1.5).play is BallPlay.CONDUCT


def test_a_striker_strikes_under_pressure_and_kicks_far_when_it_has_time():
    scene = {"ball": (-6, 0), "mates": [(5, 0)], "opponents": [(-5.9, 0.6), (12, 1)], "skills": STRIKER}
    assert choose(**scene, free=0.5).play is BallPlay.STRIKE
    assert choose(**scene).play is BallPlay.PASS


def test_a_restart_is_never_struck_since_the_runner_could_touch_the_ball_again():
    assert choose((13, 0), opponents=[(13, 2)], free=0.5, skills=STRIKER, restart=True).play is BallPlay.SHOOT


@given(st.floats(-14.7, -12), st.floats(-1.5, 1.5), st.floats(-3.14, 3.14), st.sampled_from([SKILLS, STRIKER]))
def test_it_never_clears_into_our_own_goal(x, y, side, skills):
    hero = Point(x, y).moved(side, 0.4)
    target = choose((x, y), opponents=[(x + 1, y)], free=1.0, hero=hero, skills=skills).target
    assert target.x > -15 or abs(y + (target.y - y) * (-15 - x) / (target.x - x)) > 1.05


def test_it_keeps_its_choice_against_a_small_change():
    first = choose((0, 0), mates=[(9, 3), (9, -3.1)], opponents=[(9, 0)])
    again = choose((0, 0), mates=[(9, 3.2), (9, -3)], opponents=[(9, 0)], last=first)
    assert again.target == pytest.approx(first.target)


@pytest.mark.parametrize("ball", [Point(-9, 0), Point(-10, 3), Point(-5, -8)])
def test_the_goalkeeper_halves_the_angle_between_the_posts(ball):
    def angle(to):
        return math.atan2(to.y - ball.y, ball.x - to.x)

    assert angle(guarding_position(ball, FIELD, 1.15)) == pytest.approx(
        (angle(Point(-15, 1.05)) + angle(Point(-15, -1.05))) / 2
    )


def test_a_ball_passes_the_goalkeeper_on_the_line_through_its_shoulders():
    keeper = Pose(-14, 0, math.pi / 4)
    assert passing_point(keeper, Point(-9, 0.5), Point(-19, 0.5)) == pytest.approx((-14.5, 0.5))
    assert passing_point(keeper, Point(-9, 0), Point(-13, 0)) is None


def test_a_place_is_mirrored_for_a_ball_on_the_right():
    assert Place(at=(12, 2)).locate(Point(15, -5.5), FIELD) == (12, -2)
    assert Place(frame="ball", at=(1, -3)).locate(Point(2, -10), FIELD) == (3, -7)
    assert Place(frame="goal_side", at=(5, 0)).locate(Point(-7, 6), FIELD) == pytest.approx((-11, 3))


def test_a_points_distance_to_a_pose_is_to_its_position():
    assert Point(1.0, 1.0).distance_to(Pose(4.0, 5.0, 2.0)) == 5.0
