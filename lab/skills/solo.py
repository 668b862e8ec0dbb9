"""The whole player alone on a ground. It follows the intents that it is given, on its own perception."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from agents.intents import Intent, Stand
from agents.motion.status import Posture
from agents.player import Player
from agents.settings import PlayerSettings
from comms.action import Action
from comms.monitor.snapshot import FoulKind, RobotSnapshot, Snapshot
from lab.skills.grounds import Ground
from soccer import nao, t1
from soccer.competitions import MUJOCO
from soccer.field import CYCLE
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side

LOOKING_ROUND_SECONDS = 1.2
_RECOVERY_CYCLES = 6  # A robot that bounces, or swings through a get-up, seems upright for less than this.
_NAO_FEET = (nao.LEFT_FOOT, nao.RIGHT_FOOT)
_T1_FEET = (t1.LEFT_LEG + t1.LEG_JOINTS, t1.RIGHT_LEG + t1.LEG_JOINTS)  # A part follows its joint, after the torso.


class Solo:
    """One attempt. `pose`, `ball` and `feet` are the truth, which the player does not get."""

    def __init__(self, ground: Ground, settings: PlayerSettings, seed: int) -> None:
        self.ground = ground
        self.seed = seed
        self.random = np.random.default_rng(seed)
        self.competition = settings.platform.competition
        self.is_t1 = self.competition.name == MUJOCO.name
        self.player = Player(ground.number, Side.LEFT, settings, seed)
        self.seconds = 0.0
        self.falls = 0
        self.self_collisions = 0
        self.fallen = False
        self._cycles_on_feet = 0
        self.watch: Callable[[Intent, Any, Action], None] | None = None  # It is called after every cycle.
        self._snapshot: Snapshot | None = None

    def begin(self, pose: Pose, ball: Point) -> None:
        """Set the scene, and give the robot time to stand and to look round."""
        self._percept = self.ground.begin(self.seed, pose, (*ball, self.competition.field.ball_radius))
        self.follow_for(Stand(), LOOKING_ROUND_SECONDS)
        self.falls = 0

    def follow(self, intent: Intent, motors: np.ndarray | None = None) -> None:
        """Play one cycle. A fall overrides the intent. With `motors`, those are sent in place of the player's."""
        answered = self._percept
        self.player.sense(answered)
        action = self.player.follow(intent)
        self._percept = self.ground.step(action if motors is None else Action(motors))
        self._snapshot = None
        self.seconds += CYCLE
        fallen = self.player.robot.body.posture is not Posture.UPRIGHT
        self.falls += fallen and self._cycles_on_feet >= _RECOVERY_CYCLES
        self._cycles_on_feet = 0 if fallen else self._cycles_on_feet + 1
        self.fallen = fallen
        if self.watch:
            self.watch(intent, answered, action)

    def follow_for(self, intent: Intent, seconds: float) -> None:
        for _ in range(math.ceil(seconds / CYCLE)):
            self.follow(intent)

    def roll_ball(self, velocity: Point) -> None:
        self.ground.place_ball(self.ground.ball, (*velocity, 0.0))

    @property
    def snapshot(self) -> Snapshot:
        if self._snapshot is None:
            self._snapshot = self.ground.snapshot()
            self.self_collisions += sum(foul.kind is FoulKind.SELF_COLLISION for foul in self._snapshot.fouls)
        return self._snapshot

    @property
    def is_in_play(self) -> bool:
        """Whether the ball has neither left the field nor gone into a goal, after which the referee would move it."""
        return self.snapshot.game.mode in (PlayMode.PLAY_ON, PlayMode.BEFORE_KICK_OFF)

    @property
    def robot(self) -> RobotSnapshot:
        return self.snapshot.robots[0]

    @property
    def pose(self) -> Pose:
        torso = self.robot.torso
        return Pose(*torso.position[:2], torso.heading)

    @property
    def ball(self) -> Point:
        return Point(*self.ground.ball[:2])

    @property
    def feet(self) -> tuple[Point, Point]:
        """The centres of the left and the right foot."""
        parts = self.robot.parts()
        left, right = (Point(*parts[foot].position[:2]) for foot in (_T1_FEET if self.is_t1 else _NAO_FEET))
        return left, right
