"""One episode of the real player's code on a rig, which is a field with one NAO on it."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from typing import cast

import numpy as np

from agents.behaviours.get_up import GetUp
from agents.intents import Intent
from agents.motion.requests import Halt, Request
from agents.motion.status import Posture
from agents.nao.body.model import BodyModel
from agents.nao.body.state import BodyState
from agents.nao.motion.system import MotionSystem
from agents.nao.robot import NaoRobot
from agents.nao.settings import NaoSettings
from agents.player import Player
from basics.arrays import Floats
from comms.action import Action
from lab.matches.server_address import ServerAddress
from lab.rig.arena import ArenaRig
from lab.rig.base import NUMBER, Rig
from lab.rig.server import ServerRig
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, Joint
from soccer.play_modes import Side

LEG_JOINTS = slice(Joint.LEFT_HIP_YAW_PITCH, Joint.LEFT_TOE)


@contextmanager
def open_rig(robot_type: int, server: ServerAddress | None) -> Iterator[Rig]:
    """Yield a rig on a real `server`, or on the arena if that is None."""
    with closing(ServerRig(robot_type, server) if server else ArenaRig(robot_type)) as rig:
        yield rig


class Trial:
    """One episode, which is driven cycle by cycle in either of two ways.

    `follow` runs the whole player on an intent. `move` runs only its motions on a request, and is twice as fast. The
    player sees nothing but percepts. `rig` has the ground truth, for scoring.
    """

    def __init__(self, rig: Rig, settings: NaoSettings, seed: int) -> None:
        self.rig = rig
        self.settings = settings
        self.seed = seed
        self.random = np.random.default_rng(seed)
        self.cycle = 0
        self.watch: Callable[[BodyState], None] | None = None  # called after every cycle
        self._percept = rig.reset(seed)
        self._body_model = BodyModel(settings.robot_type)
        self.body = self._body_model.update(self._percept)
        self._get_up = GetUp()
        self._shove = np.zeros(JOINT_COUNT)  # rad/s that `stumble` adds to the joints' speeds
        self._shove_until = 0  # the cycle in which that ends

    @cached_property
    def motion(self) -> MotionSystem:
        """The motion system that `move` drives."""
        return MotionSystem(self.settings.robot_type, self.settings.motions, self.settings.networks)

    @cached_property
    def player(self) -> Player:
        """The player that `follow` drives."""
        return Player(NUMBER, Side.LEFT, self.settings, self.seed)

    @property
    def robot(self) -> NaoRobot:
        """The robot of the player that `follow` drives."""
        return cast(NaoRobot, self.player.robot)

    @property
    def seconds(self) -> float:
        return self.cycle * CYCLE

    @property
    def fallen(self) -> bool:
        return self.body.posture is not Posture.UPRIGHT

    def move(self, request: Request, get_up: bool = False) -> None:
        """Run one cycle of `request`. With `get_up`, a robot that has fallen gets up instead."""
        if get_up and not self.motion.busy:
            request = self._get_up.step(self.body.posture, math.hypot(*self.body.gyro)) or request
        self._drive(self.motion.step(request, self.body))

    def rest(self, cycles: int) -> None:
        """Let the robot stand for some cycles. If it has fallen, hold every joint still instead."""
        for _ in range(cycles):
            if self.fallen:
                self._drive(np.zeros(JOINT_COUNT))
            else:
                self.move(Halt())

    def settle(self) -> None:
        """Stand until the walk has taken over the joints."""
        while self.motion.handing_over:
            self.move(Halt())

    def follow(self, intent: Intent) -> None:
        """Run one cycle of the whole player, with `intent` in place of its own decision."""
        self.player.sense(self._percept)
        self.body = self.robot.body
        self._answer(self.player.follow(intent))

    def stumble(self, strength: float, cycles: int = 2) -> None:
        """Disturb the legs' speeds by about `strength` rad/s. Unlike a push, this works on any server."""
        self._shove[LEG_JOINTS] = self.random.normal(0.0, strength, 12)
        self._shove_until = self.cycle + cycles

    def topple(self, direction: float) -> None:
        """Tip the standing robot over by its ankles and knees: 0 is forwards, and pi / 2 to its left."""
        speeds = np.zeros(JOINT_COUNT)
        speeds[[Joint.LEFT_ANKLE_PITCH, Joint.RIGHT_ANKLE_PITCH]] = 1.3 * math.cos(direction)
        for side, hip in ((1, Joint.LEFT_HIP_PITCH), (-1, Joint.RIGHT_HIP_PITCH)):
            speeds[hip : hip + 3] += np.array([1.0, -2.0, 1.0]) * side * math.sin(direction)
        for cycle in range(100):
            self._drive(speeds if cycle < 20 else np.zeros(JOINT_COUNT))
            if self.fallen:
                return

    def _drive(self, speeds: Floats) -> None:
        self._answer(Action(speeds))
        self.body = self._body_model.update(self._percept)

    def _answer(self, action: Action) -> None:
        if self.cycle < self._shove_until and action.motors is not None:
            action = action._replace(motors=action.motors + self._shove)
        self._percept = self.rig.step(action)
        self.cycle += 1
        if self.watch:
            self.watch(self.body)
