"""A team of Minds on a table: robots slide, the ball rolls, and say works as on the server. No physics, no noise."""

import math
import random
from collections import deque
from dataclasses import dataclass
from functools import cache

import numpy as np

from agents.beliefs import Ball, Beliefs, Game, Track
from agents.decisions.mind import Mind
from agents.decisions.settings import TacticsSection, load_tactics
from agents.intents import Beam, Conduct, GoTo, KickBall
from agents.motion.status import Posture
from agents.nao.body.state import BodyState
from basics.shipped import SHIPPED_CONFIG
from comms.percept import GameState, Heard
from comms.simspark.percept import Percept
from soccer.abilities import Abilities
from soccer.field import CYCLE
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase

ABILITIES = Abilities(1.0, 0.6, 3.0, 12.0, 1.0)
STILL = Point(0.0, 0.0)
NOTHING = np.zeros(0)
BODIES = {
    fallen: BodyState(NOTHING, NOTHING, NOTHING, (0.0, 0.0), posture, NOTHING, NOTHING, NOTHING)
    for fallen, posture in ((False, Posture.UPRIGHT), (True, Posture.FRONT))
}


@cache
def tactics(**keys):
    return load_tactics(TacticsSection(**keys), SHIPPED_CONFIG)


def percept_at(time, heard=()):
    return Percept(time, GameState(0.0, None, 0, 0), None, NOTHING, NOTHING, NOTHING, NOTHING, None, tuple(heard))


@dataclass
class Robot:
    mind: Mind
    pose: Pose
    fallen: bool = False
    aligning: float = 0.0
    decision: object = None


class Table:
    def __init__(self, numbers=range(1, 12), loss=0.0, **keys):
        self.robots = {n: Robot(Mind(n, "Us", tactics(**keys), ABILITIES, n), Pose(-1.0, 9.0, 0.0)) for n in numbers}
        self.opponents = {}
        self.ball = self.rest = STILL
        self.phase, self.ours = Phase.BEFORE_KICK_OFF, False
        self.cycle, self.loss, self.frozen = 0, loss, False
        self.touches = []  # (number, where, intent)
        self._random, self._air = random.Random(1), deque([None, None])
        self.run(1.0)

    @property
    def heroes(self):
        return [n for n, robot in self.robots.items() if robot.decision.is_hero]

    @property
    def roles(self):
        return {n: robot.decision.role for n, robot in self.robots.items()}

    def set(self, phase, ours=False, ball=None):
        self.phase, self.ours = phase, ours
        if ball is not None:
            self.ball = self.rest = Point(*map(float, ball))

    def settle(self, phase, ours=False, ball=(0, 0), seconds=3.0):
        """Put everybody in its place for this ball, without touching it."""
        self.set(phase, ours, ball)
        self.frozen = True
        for _ in range(round(seconds / 0.5)):
            self.run(0.5)
            for robot in self.robots.values():
                target = robot.decision.move.target or robot.pose.position
                robot.pose = Pose(*target, target.bearing_to(self.ball))
        self.frozen = False

    def run(self, seconds, until=lambda: False):
        """The seconds that passed before `until` held."""
        for cycles in range(round(seconds / CYCLE)):
            self.step()
            if until():
                return (cycles + 1) * CYCLE
        return math.inf

    def step(self):
        self.cycle += 1
        time, arriving, said = round(self.cycle * CYCLE, 2), self._air.popleft(), None
        tracks = [Track(n, robot.pose.position, STILL, robot.fallen, 0.0) for n, robot in self.robots.items()]
        opponents = tuple(Track(n, Point(*map(float, at)), STILL, False, 0.0) for n, at in self.opponents.items())
        for number, robot in self.robots.items():
            robot.mind.hear(percept_at(time, self._heard_by(number, arriving)))
            mates = tuple(track for track in tracks if track.number != number)
            robot.decision = robot.mind.decide(self._beliefs(time, robot, mates, opponents), BODIES[robot.fallen])
            if robot.decision.say:
                assert said is None, "two spoke at once"
                said = number, robot.decision.say
        self._air.append(said)
        for number, robot in self.robots.items():
            if not robot.fallen and not self.frozen:
                self._move(number, robot, robot.decision.intent)
        self.ball = self.ball.moved(self.ball.bearing_to(self.rest), self.ball.distance_to(self.rest) * CYCLE)

    def _heard_by(self, number, arriving):
        if arriving is None or (arriving[0] != number and self._random.random() < self.loss):
            return []
        return [Heard("Us", 0.0, None if arriving[0] == number else 0.0, arriving[1])]

    def _beliefs(self, time, robot, mates, opponents):
        velocity = Point(self.rest.x - self.ball.x, self.rest.y - self.ball.y)
        ball = Ball(self.ball, 0.04, velocity, robot.pose.to_local(self.ball), self.rest, 0.0, 0.0, 0.01)
        game = Game(time, self.phase, self.ours, 0, 0)
        return Beliefs(time, game, robot.pose, 0.01, STILL, ball, mates, opponents, NOTHING)

    def _move(self, number, robot, intent):
        if isinstance(intent, Beam):
            robot.pose = intent.pose
        elif isinstance(intent, GoTo):
            self._walk(robot, intent.via or intent.target, intent.heading)
        elif isinstance(intent, KickBall | Conduct):
            direction = self.ball.bearing_to(intent.target)
            behind = self.ball.moved(direction, -0.2)
            self._walk(robot, intent.via or behind, direction)
            robot.aligning = robot.aligning + CYCLE if robot.pose.position.distance_to(behind) < 0.1 else 0.0
            kicks = isinstance(intent, KickBall)
            if robot.aligning > (2.0 if kicks else 0.3):
                self.touches.append((number, self.ball, intent))
                self.rest = self.ball.moved(direction, self.ball.distance_to(intent.target) if kicks else 0.5)
                self.phase, self.ours, robot.aligning = Phase.PLAY_ON, False, 0.0

    @staticmethod
    def _walk(robot, target, heading):
        here = robot.pose.position
        robot.pose = Pose(*here.moved(here.bearing_to(target), min(here.distance_to(target), CYCLE)), heading)
