"""Navigation, the choice on the ball, and the goalkeeper's geometry."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer.geometry import Point, Pose
from strategy.goalkeeping import guarding_position, passing_point
from strategy.navigation.navigator import Navigator
from strategy.navigation.potential_field import STEPS
from strategy.on_ball import Play, Scene, Skills, choose_play
from strategy.set_plays import Place

SKILLS = Skills(1.0, 0.6, 3.0, 12.0, 1.0)
STRIKER = SKILLS._replace(strike_length=3.5)
METHODS = ["potential_field", "rrt"]
LAYOUTS = {
    "dead ahead": [(3.0, 0.0)],
    "wall": [(3.0, y) for y in (-0.8, 0.0, 0.8)],
    "cup": [(3.0, -0.4), (3.0, 0.4), (2.3, 0.9), (2.3, -0.9)],
    "slalom": [(1.5, 0.2), (3.0, -0.5), (4.5, 0.3)],
    "beside the goal": [(6.0, 0.5)],
}
points = st.builds(Point, st.floats(-15, 15), st.floats(-10, 10))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("method", METHODS)
def test_navigation_gets_round_without_touching(method, layout):
    navigator, here, goal = Navigator(method, 1), Point(0.0, 0.0), Point(6.0, 0.0)
    for _ in range(50):  # 10 m
        to = navigator.plan(here, goal, [(x, y, 0.55) for x, y in LAYOUTS[layout]]).via or goal
        here = here.moved(here.bearing_to(to), min(0.2, here.distance_to(to)))
        assert min(math.dist(here, robot) for robot in LAYOUTS[layout]) > 0.4
    assert here.distance_to(goal) < 0.01


@given(st.sampled_from(METHODS), points, points, st.lists(points, max_size=25))
def test_a_path_is_finite_and_short_even_among_piled_up_robots(method, start, goal, robots):
    obstacles = [(start.x + x / 8, start.y + y / 8, 0.6) for x, y in robots]
    path = Navigator(method, 1).plan(start, goal, [*obstacles, (*start, 0.5), (*goal, 0.5)]).path
    assert len(path) <= STEPS
    assert np.isfinite(path).all()


def choose(ball, mates=(), opponents=(), free=math.inf, ban=0.0, last=None, hero=None, skills=SKILLS, restart=False):
    hero = hero or (ball[0] - 0.4, ball[1])
    ours, theirs = (
        np.array([(*at, 0, 0.2, 1) for at in side], float).reshape(-1, 5) for side in ([hero, *mates], opponents)
    )
    return choose_play(Scene(Point(*map(float, ball)), ours, theirs, free, ban, restart), skills, last)


def test_it_shoots_only_as_far_as_its_kick_really_goes():
    assert choose((8, 0), opponents=[(12, 3)]).play is Play.SHOOT
    assert choose((8, 0), opponents=[(12, 3)], skills=SKILLS._replace(longest_kick=5.0)).play is not Play.SHOOT


def test_it_does_not_shoot_while_a_goal_would_not_count():
    choice = choose((10, 0), mates=[(12, 3)], ban=10.0)
    assert choice.play is not Play.SHOOT
    assert choice.target.x < 15


def test_it_passes_to_the_free_forward():
    choice = choose((-3, 0), mates=[(6, 5), (6, -5)], opponents=[(7, 0), (7, 5), (3, 3)])
    assert choice.play is Play.PASS
    assert choice.target.distance_to(Point(6, -5)) < 3


def test_it_kicks_past_a_robot_in_the_way():
    assert abs(choose((-3, 0), mates=[(8, 0)], opponents=[(-2, 0)]).target.y) > 2


def test_with_an_opponent_at_the_ball_it_conducts_rather_than_kicks():
    scene = {"ball": (0, 0), "mates": [(5, 0)], "opponents": [(0.1, 0.4), (9, 1)]}
    assert choose(**scene, free=0.2).play is Play.CONDUCT
    assert choose(**scene).play is Play.PASS


def test_it_walks_the_ball_over_an_open_line():
    assert choose((14.5, 0.2), opponents=[(14.5, 1.8)], free=1.5).play is Play.CONDUCT


def test_a_striker_strikes_under_pressure_and_kicks_far_when_it_has_time():
    scene = {"ball": (-6, 0), "mates": [(5, 0)], "opponents": [(-5.9, 0.6), (12, 1)], "skills": STRIKER}
    assert choose(**scene, free=0.5).play is Play.STRIKE
    assert choose(**scene).play is Play.PASS


def test_a_restart_is_never_struck_since_the_runner_could_touch_the_ball_again():
    assert choose((13, 0), opponents=[(13, 2)], free=0.5, skills=STRIKER, restart=True).play is Play.SHOOT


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

    assert angle(guarding_position(ball)) == pytest.approx((angle(Point(-15, 1.05)) + angle(Point(-15, -1.05))) / 2)


def test_a_ball_passes_the_goalkeeper_on_the_line_through_its_shoulders():
    keeper = Pose(-14, 0, math.pi / 4)
    assert passing_point(keeper, Point(-9, 0.5), Point(-19, 0.5)) == pytest.approx((-14.5, 0.5))
    assert passing_point(keeper, Point(-9, 0), Point(-13, 0)) is None


def test_a_place_is_mirrored_for_a_ball_on_the_right():
    assert Place(at=(12, 2)).locate(Point(15, -5.5)) == (12, -2)
    assert Place(frame="ball", at=(1, -3)).locate(Point(2, -10)) == (3, -7)
    assert Place(frame="goal_side", at=(5, 0)).locate(Point(-7, 6)) == pytest.approx((-11, 3))
