"""Makes a fresh capture of our own player, which walks, is teleported, watches a rolling ball, kicks one and falls."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from agents.intents import GoTo, Intent, KickBall, Stand
from agents.nao.robot import NaoRobot
from agents.nao.settings import NaoSettings
from agents.player import Player
from basics.errors import UserError
from comms.action import Action
from comms.simspark.percept import Percept, Truth
from comms.simspark.percept_reader import read_truth
from lab.replay.captures import Capture, Frame
from lab.rig.base import NUMBER, TEAM_NAME, Rig
from lab.rig.server import ServerRig
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point
from soccer.nao import HEAD, JOINT_COUNT, Joint
from soccer.play_modes import Side

_CENTRE = Point(0.0, 0.0)
# The speed in m/s at which a ball rolls about 5 m. It is thrown faster, since it loses 2/7 in picking up its spin.
_ROLLING_SPEED = 5.4


class _Tour:
    def __init__(self, rig: Rig, settings: NaoSettings, seed: int) -> None:
        self.frames: list[Frame] = []
        self._rig = rig
        self._random = np.random.default_rng(seed)
        self._player = Player(NUMBER, Side.LEFT, replace(settings, team_name=TEAM_NAME), seed)
        self._sense(rig.reset(seed))

    def round(self) -> None:
        rig = self._rig
        self._follow(GoTo(self._anywhere(), 0.0), 10.0)
        self._follow(Stand(), 1.5)

        # Teleport the robot. Its heading is kept, as by the referee, since lines alone cannot tell the halves apart.
        heading = rig.pose.heading
        spot = _CENTRE.moved(heading + math.pi + self._random.uniform(-1.0, 1.0), self._random.uniform(3.0, 9.0))
        rig.place_robot((*spot, rig.part().position[2] + 0.01), heading)
        ball = (*spot.moved(heading, 0.8), BALL_RADIUS)
        rig.place_ball(ball)
        self._follow(Stand(), 4.0)

        # Roll the ball away, and then kick one.
        rig.place_ball(ball, (*_CENTRE.moved(spot.bearing_to(_CENTRE), _ROLLING_SPEED * 7 / 5), 0.0))
        self._follow(Stand(), 7.0, watch_ball=True)
        rig.place_ball((*rig.pose.to_field(Point(1.5, 0.3)), BALL_RADIUS))
        self._follow(KickBall(rig.pose.position.moved(spot.bearing_to(_CENTRE), 7.0)), 8.0)
        self._follow(Stand(), 2.0, watch_ball=True)

        self._topple()
        self._follow(Stand(), 5.0)

    def _anywhere(self) -> Point:
        return Point(self._random.uniform(-13.0, 13.0), self._random.uniform(-9.0, 9.0))

    def _follow(self, intent: Intent, seconds: float, watch_ball: bool = False) -> None:
        for _ in range(round(seconds / CYCLE)):
            self._sense(self._rig.step(self._player.follow(intent, watch_ball)))

    def _topple(self) -> None:
        """Make the robot fall forwards or backwards, by turning both of its ankles."""
        speeds = np.zeros(JOINT_COUNT)
        speeds[[Joint.LEFT_ANKLE_PITCH, Joint.RIGHT_ANKLE_PITCH]] = self._random.choice((-1.3, 1.3))
        for cycle in range(45):
            self._sense(self._rig.step(Action(speeds * (cycle < 20))))

    def _sense(self, percept: Percept) -> None:
        truth = self._truth() if percept.vision else None
        self.frames.append(Frame(percept, truth, cast(NaoRobot, self._player.robot).motion.odometry))
        self._player.sense(percept)

    def _truth(self) -> Truth:
        """Return the ground truth. On a real server it comes with the vision, as the monitor stream is too stale."""
        if not isinstance(self._rig, ServerRig):
            head = self._rig.part(HEAD)
            return Truth(head.position, math.atan2(head.forward[1], head.forward[0]), self._rig.ball)
        truth = read_truth(self._rig.last_frame)
        if truth is None or None in truth:
            raise UserError(
                "The server sends no ground truth. Turn on setSenseMyPos, setSenseMyOrien and setSenseBallPos "
                "in its naoneckhead.rsg."
            )
        return truth


def tour(rig: Rig, settings: NaoSettings, rounds: int, seed: int) -> Capture:
    """Play some rounds, each of 38 simulated seconds, and return their capture."""
    walker = _Tour(rig, settings, seed)
    for _ in range(rounds):
        walker.round()
    return Capture(settings.robot_type, NUMBER, Side.LEFT, TEAM_NAME, walker.frames)
