"""The navigator steers a point that turns and brakes like a robot. The arena's referee says what is charging."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer.competitions import SIMSPARK
from soccer.geometry import Point, clamp, wrap
from strategy.navigation.navigator import Mover, Navigator, Obstacle
from strategy.navigation.potential_field import STEPS
from strategy.settings import NavigationSettings

STILL, WALK, RUN, TURN_RATE, GRIP, CONTACT = Point(0.0, 0.0), 1.0, 3.0, 2.5, 2.0, 0.4
METHODS = ["potential_field", "rrt"]
LAYOUTS = {
    "dead ahead": [(3.0, 0.0)],
    "wall": [(3.0, y) for y in (-0.8, 0.0, 0.8)],
    "cup": [(3.0, -0.4), (3.0, 0.4), (2.3, 0.9), (2.3, -0.9)],
    "slalom": [(1.5, 0.2), (3.0, -0.5), (4.5, 0.3)],
    "beside the goal": [(6.0, 0.7)],
}
points = st.builds(Point, st.floats(-15, 15), st.floats(-10, 10))


def navigator(method="rrt", **settings):
    made = Navigator(SIMSPARK.rules.charging, 1)
    made.configure(method, NavigationSettings(**settings))
    return made


def opponent(at, velocity=STILL):
    return Obstacle(*at, *velocity, 0.85, CONTACT + NavigationSettings().stride, True)


def travel(method, top_speed, goal, robots, speed=0.0):
    """The seconds that it takes, the nearest that it comes to a robot, and its way."""
    planner, here, heading, nearest, way = navigator(method), STILL, 0.0, math.inf, []
    for step in range(200):
        mover = Mover(here, STILL.moved(heading, speed), top_speed, TURN_RATE)
        direction, wanted = planner.plan(mover, goal, robots).course or (here.bearing_to(goal), top_speed)
        error = wrap(direction - heading)
        turn = math.pi if speed < 0.3 else 0.1 * min(TURN_RATE, GRIP / speed)
        heading += clamp(error, -turn, turn)
        speed += clamp(min(wanted * max(math.cos(error), 0.3), 2 * here.distance_to(goal)) - speed, -0.3, 0.3)
        here = here.moved(heading, 0.1 * speed)
        robots = [each._replace(x=each.x + 0.1 * each.speed_x, y=each.y + 0.1 * each.speed_y) for each in robots]
        nearest = min(nearest, *(math.dist(here, each[:2]) for each in robots))
        way.append(here)
        if here.distance_to(goal) < 0.3:
            return step / 10, nearest, way
    return math.inf, nearest, way


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("speed", [WALK, RUN])
@pytest.mark.parametrize("method", METHODS)
def test_walkers_and_runners_get_round_without_touching(method, speed, layout):
    seconds, nearest, _ = travel(method, speed, Point(6.0, 0.0), [opponent(at) for at in LAYOUTS[layout]])
    assert nearest > CONTACT
    assert seconds < 3 + 9 / speed


def test_the_two_methods_lead_a_runner_different_ways():
    wall = [opponent(place) for place in LAYOUTS["wall"]]
    ways = [travel(method, RUN, Point(8.0, 0.0), wall, RUN)[2] for method in METHODS]
    assert max(a.distance_to(b) for a, b in zip(*ways, strict=False)) > 0.1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("angle", np.linspace(0.6, math.tau - 0.6, 7))
def test_a_runner_misses_another_who_is_on_a_collision_course(method, angle):
    other = opponent(Point(4.5, 0.0).moved(angle, -1.5 * 2.5), STILL.moved(angle, 2.5))
    seconds, nearest, _ = travel(method, RUN, Point(10.0, 0.0), [other], RUN)
    assert nearest > CONTACT
    assert seconds < 6


def test_a_runner_holds_its_course_behind_one_who_is_as_fast():
    mover = Mover(STILL, Point(RUN, 0.0), RUN, TURN_RATE)
    planner = navigator(foul_cost=8, bump_cost=1.2)
    assert planner.plan(mover, Point(10.0, 0.0), [opponent((2.5, 0), Point(RUN, 0.0))]).course is None


@pytest.mark.parametrize("method", METHODS)
def test_close_behind_it_keeps_its_speed_but_leaves_the_others_track_in_case_that_one_brakes(method):
    mover = Mover(STILL, Point(RUN, 0.0), RUN, TURN_RATE)
    planner = navigator(method, foul_cost=8)
    direction, speed = planner.plan(mover, Point(10.0, 0.0), [opponent((1.2, 0), Point(RUN, 0.0))]).course
    assert speed == RUN
    assert 0.2 < abs(direction) < 0.8


def test_it_tackles_when_it_is_the_nearer_to_the_ball_and_gives_way_when_it_is_not():
    mover, ball = Mover(STILL, Point(2.0, 0.0), RUN, TURN_RATE, 0.2), Point(1.2, 0.0)
    assert navigator().plan(mover, Point(1.0, 0.0), [opponent((1.65, 0))], ball).course is None
    assert navigator().plan(mover, Point(1.0, 0.0), [opponent((1.0, 0.1))], ball).course is not None


def test_a_walker_slows_below_the_charging_speed_or_turns_for_an_opponent_just_ahead():
    direction, speed = (
        navigator().plan(Mover(STILL, Point(0.6, 0.0), WALK, TURN_RATE), Point(3, 0), [opponent((0.55, 0))]).course
    )
    assert speed < 0.4 or abs(direction) > 1.0


@given(st.sampled_from(METHODS), points, points, points, st.lists(points, max_size=25))
def test_a_route_is_finite_and_short_even_among_piled_up_robots(method, start, goal, velocity, robots):
    obstacles = [opponent((start.x + x / 8, start.y + y / 8), Point(y / 4, x / 4)) for x, y in robots]
    mover = Mover(start, Point(velocity.x / 5, velocity.y / 5), RUN, TURN_RATE)
    path, course, _ = navigator(method).plan(mover, goal, [*obstacles, opponent(start), opponent(goal)])
    assert len(path) <= STEPS
    assert np.isfinite([*path, course or STILL]).all()
