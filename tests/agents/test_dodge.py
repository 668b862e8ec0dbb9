import math
from random import Random

import numpy as np
import pytest

from agents.behaviours.dodge import dodge
from agents.beliefs import Ball, Beliefs, Game, Track
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase

STILL, ORIGIN, FAR = Point(0.0, 0.0), Pose(0.0, 0.0, 0.0), Point(8.0, 0.0)


def runner(other, velocity=STILL, pose=ORIGIN, ball=FAR, age=0.0):
    """At 2.5 m/s straight ahead. `other`, its `velocity` and the ball are as the runner sees them."""
    turned, place = Pose(0.0, 0.0, pose.heading), pose.to_field(ball)
    return Beliefs(
        0.0,
        Game(0.0, Phase.PLAY_ON, False, 0, 0),
        pose,
        0.01,
        turned.to_field(Point(2.5, 0.0)),
        Ball(place, 0.04, STILL, ball, place, 0.0, 0.0, 0.01),
        (),
        (Track(5, pose.to_field(other), turned.to_field(velocity), False, age),),
        np.empty((0, 3)),
    )


@pytest.mark.parametrize("seed", range(20))
def test_a_runner_turns_away_to_the_free_side_wherever_on_the_field(seed):
    random = Random(seed)
    pose = Pose(random.uniform(-14, 14), random.uniform(-9, 9), random.uniform(-math.pi, math.pi))
    other = Point(random.uniform(0.6, 1.4), random.choice((-1, 1)) * random.uniform(0.05, 0.35))
    target = dodge(runner(other, pose=pose)).target
    assert target.y * other.y < 0
    assert target.x * other.x + target.y * other.y <= 0


def test_a_runner_passes_behind_an_opponent_who_crosses_its_way():
    assert dodge(runner(Point(1.2, 0.8), Point(0.0, -2.0))).target.y > 0


@pytest.mark.parametrize(
    "beliefs",
    [
        pytest.param(runner(Point(1.0, 0.7)), id="beside its way"),
        pytest.param(runner(Point(2.5, 0.0)), id="far ahead"),
        pytest.param(runner(Point(0.8, 0.0), Point(2.5, 0.0)), id="as fast"),
        pytest.param(runner(Point(-0.5, 0.0), Point(3.0, 0.0)), id="behind"),
        pytest.param(runner(Point(1.0, 0.1), age=3.0), id="seen long ago"),
        pytest.param(runner(Point(1.0, 0.1), ball=Point(0.7, 0.0)), id="in a duel"),
    ],
)
def test_a_runner_holds_its_course_when_the_opponent_is(beliefs):
    assert dodge(beliefs) is None
