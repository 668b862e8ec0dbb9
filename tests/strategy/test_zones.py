"""The way round forbidden zones, checked by walking it in small steps."""

import math
from itertools import pairwise
from random import Random

import pytest

from soccer.competitions import MUJOCO
from soccer.geometry import Point
from strategy.navigation.zones import Circle, free_distance, goal_area, is_clear_of, nearest_clear_place, way_round

FIELD, MARGIN = MUJOCO.field, 0.6


def near_our_goal(random):
    return Point(random.uniform(-27, -8), random.uniform(-14, 14))


def least_gap(start, end, zones):
    steps = (start.moved(start.bearing_to(end), start.distance_to(end) * step / 50) for step in range(51))
    return min(zone.gap(step) for step in steps for zone in zones)


def test_a_way_keeps_out_of_a_circle_and_our_area_even_where_they_overlap():
    random, detours = Random(1), 0
    for _ in range(200):
        zones = [Circle(near_our_goal(random), 5.5), goal_area(FIELD, ours=True)]
        start, goal = (nearest_clear_place(near_our_goal(random), zones, MARGIN, FIELD) for _ in range(2))
        assert is_clear_of(start, zones, MARGIN)
        assert FIELD.nearest_inside(start) == start
        if corners := way_round(start, goal, zones, MARGIN, FIELD):
            detours += 1
            assert min(least_gap(a, b, zones) for a, b in pairwise((start, *corners, goal))) > MARGIN / 2 - 0.01
        else:  # the way is straight, or an end is shut in between the zones and the goal line
            assert least_gap(start, goal, zones) > MARGIN / 2 - 0.01 or min(start.x, goal.x) < -21
    assert detours > 50


def test_the_way_round_a_circle_is_little_longer_than_its_arc():
    start, goal = Point(-6.1, 0), Point(6.1, 0)
    way = (start, *way_round(start, goal, [Circle(Point(0, 0), 5.5)], MARGIN, FIELD), goal)
    assert sum(a.distance_to(b) for a, b in pairwise(way)) == pytest.approx(math.pi * 6.1, rel=0.03)


@pytest.mark.parametrize(
    ("start", "degrees", "metres"),
    [((-20, 0), 180, 3.5), ((-25, 6), -90, 2.35), ((-20, 0), 0, math.inf), ((-20, 5), 180, math.inf)],
)
def test_the_free_distance_to_our_area(start, degrees, metres):
    zones = [goal_area(FIELD, ours=True)]
    assert free_distance(Point(*start), math.radians(degrees), zones, 0.0) == pytest.approx(metres)
