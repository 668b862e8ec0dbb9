"""The T1's world model, held against MuJoCo's physics."""

import math

import numpy as np
import pytest

from agents.beliefs import Hearsay
from agents.t1.body import Body
from agents.t1.world.aiming import launch_direction
from agents.t1.world.ball_physics import crossing
from agents.t1.world.gaze import Gaze
from agents.t1.world.model import WorldModel
from agents.t1.world.settings import WorldSettings
from comms.action import Action
from lab.matches.mujoco.simulator import MujocoSimulator
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side


class Watcher:
    """A robot of the right team that stands stiffly at (10, 2) in the world, and only turns its head."""

    def __init__(self):
        self.simulator = MujocoSimulator()
        for team, number, pose in (("Left", 4, Pose(4, -1, 0)), ("Right", 2, Pose(10, 2, 3))):
            self.simulator.stand_robot(self.simulator.join(team, number), pose)
        self.simulator.set_play_mode(PlayMode.PLAY_ON)
        self.body, self.gaze, self.world = Body(), Gaze(), WorldModel(2, Side.RIGHT, "Right", WorldSettings())
        self.motors = np.array([(0.0, 30.0, 1.0)] * 11 + [(0.0, 250.0, 3.0)] * 12)

    def watch(self, seconds, hearsay=()):
        for _ in range(round(seconds / 0.02)):
            turned = self.motors.copy()
            turned[:2, 0] = self.gaze.turn(0.02)
            percept = self.simulator.step({0: Action(self.motors), 1: Action(turned)})[1]
            self.body.update(percept)
            self.world.track(percept, self.body, hearsay)
            self.gaze.look(beliefs := self.world.describe(), watch_ball=False)
        return beliefs

    @property
    def ball(self):
        return -self.simulator.ball[0], -self.simulator.ball[1]


def test_beliefs_are_in_the_teams_frame():
    watcher = Watcher()
    watcher.simulator.place_ball((7, 3, 0.11))
    beliefs = watcher.watch(1.6)
    assert beliefs.pose == pytest.approx((-10, -2, 3 - math.pi), abs=0.08)
    assert beliefs.ball.position == pytest.approx((-7, -3), abs=0.01)
    assert beliefs.ball.resting_place == pytest.approx((-7, -3), abs=0.02)
    (opponent,) = beliefs.opponents
    assert (opponent.number, opponent.fallen, beliefs.teammates) == (4, False, ())
    assert opponent.position == pytest.approx((-4, 1), abs=0.15)


@pytest.mark.parametrize("place", [(9.75, 2.05), (10.1, 2.5), (14, -3), (-25, -15)])
def test_the_gaze_finds_the_ball_and_keeps_it_in_view(place):
    watcher = Watcher()
    watcher.simulator.place_ball((*place, 0.11))
    watcher.watch(1.6)
    assert max(watcher.watch(0.1).ball.seen_age for _ in range(16)) < 0.5


def test_a_runner_with_the_ball_behind_it_also_looks_where_it_is_going():
    watcher = Watcher()
    watcher.simulator.place_ball((13, 6, 0.11))
    running = watcher.watch(1.6)._replace(velocity=Point(2, 0))
    yaws = []
    for cycle in range(120):
        watcher.gaze.look(running._replace(time=0.02 * cycle), watch_ball=False)
        yaws.append(abs(watcher.gaze.turn(0.02)[0]))
    assert min(yaws) < math.radians(10) and max(yaws) > math.radians(75)


def test_a_ball_straight_behind_is_known_by_hearsay_and_then_forgotten():
    watcher = Watcher()
    watcher.simulator.place_ball((20, 0.5, 0.11))
    assert watcher.watch(1.6).ball is None
    beliefs = watcher.watch(0.2, [Hearsay(3, Point(-15, 0), False, Point(-20, -0.4))])
    assert (beliefs.ball.position, beliefs.teammates[0].position) == ((-20, -0.4), (-15, 0))
    watcher.world.settings = WorldSettings(ball_memory_seconds=0.5)
    assert watcher.watch(0.6).ball is None


@pytest.mark.parametrize("velocity", [(-3, 0, 0), (-6, -2, 0), (-7, -5, 2)])
def test_a_kicks_end_and_its_curve_are_foreseen(velocity):
    watcher = Watcher()
    watcher.simulator.place_ball((7, 3, 0.11))
    watcher.watch(1.0)
    watcher.simulator.place_ball((7, 3, 0.11), velocity)
    ball = watcher.watch(0.3).ball
    line = (ball.position.x + ball.resting_place.x) / 2
    foreseen, seconds = crossing(ball, line), 0.0
    while watcher.ball[0] < line:
        watcher.watch(0.02)
        seconds += 0.02
    assert foreseen[:2] == (pytest.approx(seconds, rel=0.15), pytest.approx(watcher.ball[1], abs=0.3))
    watcher.simulator.leave(0)
    watcher.simulator.leave(1)
    for _ in range(450):
        watcher.simulator.step({})
    assert math.dist(ball.resting_place, watcher.ball) < 0.1 * math.dist((-7, -3), watcher.ball)


@pytest.mark.parametrize("degrees", [0, 8, -20, 33, 110, -160])
def test_a_kick_that_allows_for_the_curve_ends_where_it_was_aimed(degrees):
    simulator, launch = MujocoSimulator(), launch_direction(Point(0, 0), math.radians(degrees), 14.0)
    simulator.place_ball((0, 0, 0.11), (6 * math.cos(launch), 6 * math.sin(launch), 0))
    for _ in range(400):
        simulator.step({})
    assert math.degrees(math.atan2(simulator.ball[1], simulator.ball[0])) == pytest.approx(degrees, abs=1)


def test_a_shot_that_allows_for_the_curve_crosses_the_line_where_it_was_aimed():
    simulator, ball = MujocoSimulator(), Point(14, -5)
    launch = launch_direction(ball, ball.bearing_to(Point(27.5, 0)), 26.0)
    simulator.place_ball((*ball, 0.11), (10 * math.cos(launch), 10 * math.sin(launch), 0))
    while simulator.ball[0] < 27.4:
        simulator.step({})
    assert simulator.ball[1] == pytest.approx(0, abs=0.25)
