"""One T1 alone on the real server, before the kick-off, following intents as it would in a match."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import cast

import numpy as np

from agents.behaviours.selector import Behaviours
from agents.intents import Intent, Stand
from agents.motion.requests import Request
from agents.motion.status import Posture
from agents.t1.robot import T1Robot
from agents.t1.settings import T1Settings
from comms.action import Action
from comms.mujoco import trainer
from lab.bench import Options
from lab.matches.mujoco.remote import RemoteRobots
from lab.matches.mujoco.server import running_server, send_to_monitor
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO
from soccer.geometry import Point, Pose
from soccer.play_modes import Side
from team.processes.warming import warm_team
from team.settings.config import load_config

NUMBER = 2


class Solo:
    def __init__(self, server: ServerAddress, link: RemoteRobots, settings: T1Settings, seed: int) -> None:
        self.link = link
        self.random = np.random.default_rng(seed)
        self._server = server
        self.robot = T1Robot(NUMBER, Side.LEFT, settings)
        self._behaviours = Behaviours()
        self._behaviours.configure(self.robot.abilities, settings.tactics.settings.position)
        self.seconds = 0.0
        self.falls = 0
        self.fallen = False
        link.join(settings.team_name, NUMBER)
        self._perceive()

    @property
    def pose(self) -> Pose:
        """The robot's true pose, which this server tells it."""
        return self.robot.body.pose

    @property
    def ball(self) -> Point:
        """The ball's true position. It is known only once `link.watch` has been called."""
        return Point(*self._ball[:2])

    def command(self, *commands: bytes) -> None:
        send_to_monitor(self._server, *commands)

    def place(self, pose: Pose, *commands: bytes) -> None:
        """Stand the robot there, and give it time to look round."""
        self.command(
            trainer.place_robot(Side.LEFT, NUMBER, (*pose.position, trainer.STANDING_HEIGHT), pose.heading), *commands
        )
        for _ in cycles(0.06):
            self.robot.stand()
            self.follow(Stand())
        for _ in cycles(0.8):
            self.follow(Stand())

    def follow(self, intent: Intent) -> None:
        """Run one cycle of `intent`, or of getting up if the robot has fallen."""
        self.move(self._behaviours.request(intent, None, self._beliefs, self.robot.status()))

    def move(self, request: Request) -> None:
        self.robot.look(self._beliefs, watch_ball=True)
        self.link.step({0: Action(self.robot.move(request))})
        self.seconds += MUJOCO.cycle
        self._perceive()

    def _perceive(self) -> None:
        self.robot.perceive(self.link.percepts[0], ())
        self._beliefs = self.robot.describe()
        fallen = self.robot.body.posture is not Posture.UPRIGHT
        self.falls += fallen and not self.fallen
        self.fallen = fallen
        if self.link.snapshots:
            self._ball = self.link.snapshots[-1].ball


@contextmanager
def solo_on_server(options: Options) -> Iterator[Solo]:
    config = load_config(options.config, name="Eleven", platform=MUJOCO.name)
    warm_team(config)
    with running_server() as server, closing(RemoteRobots(server)) as link:
        yield Solo(server, link, cast(T1Settings, config.player(NUMBER)), options.seed)


def cycles(seconds: float) -> range:
    return range(math.ceil(seconds / MUJOCO.cycle))
