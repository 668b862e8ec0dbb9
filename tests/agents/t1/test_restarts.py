"""What a player infers about a restart, against what the server's own referee holds, over random situations.

The ball moves in MuJoCo, and the player sees it through the T1's own tracker.
"""

import math
from collections import Counter
from functools import cache
from random import Random

import mujoco
import numpy as np
import pytest

from agents.beliefs import Beliefs, Game, Track
from agents.decisions.restarts import Restarts, next_ball_position
from agents.t1.world.ball_tracking import BallTracker
from comms.say.message import Message
from lab.matches.mujoco.simulator import MujocoSimulator
from soccer.competitions import MUJOCO
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side
from strategy.voting import Ballot
from tests.agents.t1.refereeing import CYCLE, RESTARTS, THEM, US, Referee

TAKER, MATE, WATCHER, OPPONENT = (US, 4), (US, 5), (US, 6), (THEM, 9)
STILL = Point(0.0, 0.0)
THINKS_EVERY = 5  # cycles
DELAY = 25  # cycles in which a player may still be catching up with the referee


@cache
def empty_world():
    world = MujocoSimulator()._world
    return world.mj_model, world.mj_data, world.n_substeps


class Scene:
    """One of our restarts, as one of our players sees it. A robot appears beside the ball when it is to touch it."""

    def __init__(self, random, phase, observer):
        self.random, self.observer, self.cycles = random, observer, 0
        self.referee = Referee(ours=[4, 5, 6], theirs=[9])
        self.referee.call(phase, US, Point(random.uniform(-15, 15), random.uniform(-8, 8)))
        self.model, self.data, self.substeps = empty_world()
        self.data.qpos[:7], self.data.qvel[:] = (*self.referee.ball, 0.11, 1, 0, 0, 0), 0.0
        self.places = {key: Point(-3.0 * key[1], -20.0) for key in (TAKER, MATE, OPPONENT)}
        self.places[WATCHER] = Point(random.uniform(-25, -5), random.uniform(-17, 17))
        self.tracker, self.restarts = BallTracker(), Restarts(observer[1], MUJOCO)
        self.ball_to_play = self.referee.ball
        self.cycles_wrong = Counter()  # in a row
        self.mistakes, self.ballots = set(), []

    @property
    def ball(self):
        return Point(*self.data.qpos[:2].tolist())

    def kick(self, robot, speed):
        """Roughly towards the centre, so that the ball mostly stays in play. Some kicks are lofted."""
        direction = self.ball.bearing_to(STILL) + self.random.uniform(-0.7, 0.7)
        self.places[robot] = self.ball.moved(direction, -0.4)
        self.wait(0.12)
        self.places[robot] = self.ball.moved(direction, -0.4)
        before = Point(*self.data.qvel[:2].tolist())
        velocity = STILL.moved(direction, speed)
        if velocity.distance_to(before) < 1 + 0.7 * before.length:  # a touch that changes nothing cannot be seen
            velocity = STILL.moved(STILL.bearing_to(before) + 1.5, max(speed, 1.0))
        self.data.qvel[:3] = *velocity, self.random.choice([0.0, 0.0, 0.3]) * speed
        self.step(robot)

    def wait(self, seconds):
        for _ in range(round(seconds / CYCLE)):
            self.step()

    def step(self, toucher=None):
        self.cycles += 1
        mujoco.mj_step(self.model, self.data, self.substeps)
        before = self.referee.mode
        self.referee.judge(self.ball, self.places, toucher)
        time = self.cycles * CYCLE
        if self.cycles % 2 == 0:
            distance = self.places[self.observer].distance_to(self.ball)
            error = 0.003 + 0.0001 * distance  # the server cuts distances to 1 cm, and angles to 0.01 degrees
            self.tracker.coast(time)
            self.tracker.see(*(at + self.random.gauss(0, error) for at in self.data.qpos[:3].tolist()), distance)
        if self.cycles > 1 and (self.cycles % THINKS_EVERY == 2 or self.referee.mode is not before):
            self.think(time)

    def think(self, time):
        mode, pose = self.referee.mode, Pose(*self.places[self.observer], 0.0)
        tracks = {key: Track(key[1], at, STILL, False, 0.0) for key, at in self.places.items() if key != self.observer}
        mates, opponents = (tuple(track for key, track in tracks.items() if key[0] is side) for side in (US, THEM))
        game = Game(time, mode.phase, mode.side is Side.LEFT, 0, 0)
        ball = self.tracker.describe(time, pose, 8.0)
        beliefs = Beliefs(time, game, pose, 0.0, STILL, ball, mates, opponents, np.empty((0, 3)))
        self.restarts.follow_mode(time, beliefs, self.ball_to_play, hero=MATE[1])  # the Hero is not the taker
        self.ball_to_play = next_ball_position(beliefs, self.ball_to_play, MUJOCO)
        self.restrictions = self.restarts.restrictions(time, beliefs, self.ball_to_play, 0.6, self.ballots)
        if mode is not PlayMode.PLAY_ON:
            return
        if self.referee.barred and self.restarts.barred != self.referee.barred:
            self.mistakes.add("freed too soon")
        self.cycles_wrong["barred"] = (self.cycles_wrong["barred"] + THINKS_EVERY) * (
            self.restarts.barred != self.referee.barred
        )
        if self.cycles_wrong["barred"] > DELAY:
            self.mistakes.add("barred too long")

    def check_ban(self):
        """Within a metre of the circle's edge, or while the ball rolls, a player may be too careful."""
        if self.referee.mode is not PlayMode.PLAY_ON:
            return
        counts, believed = self.referee.would_count(WATCHER[1]), self.restrictions.ban_seconds == 0
        from_edge = abs(self.ball.distance_to(Point(*self.referee.real.reference_point)) - 5.5)
        if believed and not counts:
            self.mistakes.add("would shoot in vain")
        if counts and not believed and from_edge > 1 and math.hypot(*self.data.qvel[:2]) < 0.1:
            self.mistakes.add("would not shoot")


def mistakes_at(phase, seed):
    """The taker kicks, sometimes after the time-out and sometimes twice. Then two others touch the ball."""
    random = Random(f"{phase} {seed}")
    scene = Scene(random, phase, observer=random.choice([TAKER, MATE, WATCHER]))
    scene.wait(15.2 if seed % 10 == 0 else 0.4)
    scene.kick(TAKER, random.choice([1.0, 2.0, 5.0, 9.0]))
    if seed % 3 == 1:  # a second touch within the first second is allowed
        scene.wait(random.uniform(0.0, 0.8))
        scene.kick(TAKER, 2.0)
    for _ in range(2):
        scene.wait(random.choice([0.6, 1.5, 3.0]))
        scene.check_ban()
        if scene.referee.mode is not PlayMode.PLAY_ON:
            break
        scene.kick(random.choice([MATE, OPPONENT]), random.choice([0.8, 2.0, 6.0]))
    scene.wait(1.5)
    scene.check_ban()
    return scene.mistakes


def test_a_player_knows_who_is_barred_and_whether_a_goal_would_count():
    """By itself, a player misses about one touch in 25: a soft one, or one beside the taker. It is never too bold."""
    mistakes = Counter(kind for phase in RESTARTS for seed in range(20) for kind in mistakes_at(phase, seed))
    assert mistakes["freed too soon"] == mistakes["would shoot in vain"] == 0
    assert mistakes["barred too long"] <= 14
    assert mistakes["would not shoot"] <= 6


@pytest.mark.parametrize(("votes", "barred"), [((4, 4, 5), 0), ((4, 5, 5), 4)])
def test_a_taker_that_has_missed_the_touch_is_freed_by_most_of_the_votes(votes, barred):
    scene = Scene(Random(1), Phase.KICK_IN, observer=TAKER)
    scene.wait(0.4)
    scene.kick(TAKER, 3.0)
    scene.wait(0.5)
    scene.ballots = [
        Ballot(scene.cycles * CYCLE, Message(sender, 0, False, True, hero, 0.5, None, None, None))
        for sender, hero in zip((2, 5, 6), votes, strict=True)
    ]
    scene.wait(0.2)
    assert scene.restarts.barred == barred


def test_a_ball_that_passes_close_by_a_robot_frees_nobody():
    for seed in range(20):
        random = Random(seed)
        scene = Scene(random, Phase.FREE_KICK, observer=random.choice([TAKER, WATCHER]))
        scene.wait(0.4)
        scene.kick(TAKER, random.uniform(1, 12))
        for _ in range(30):
            scene.places[OPPONENT] = Point(scene.ball.x, scene.ball.y + 0.5)
            scene.wait(0.1)
        assert not scene.mistakes, seed
