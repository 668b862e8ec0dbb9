"""The platform of rcssserver3d and its NAO."""

from collections.abc import Callable, Sequence

import numpy as np

from agents.beliefs import Ball, Crossing
from agents.nao.motion.abilities import abilities_of
from agents.nao.robot import NaoRobot
from agents.nao.settings import NaoSettings
from agents.nao.warm_up import warm_ups
from agents.nao.world.ball_physics import crossing
from agents.platform import Joining, Platform
from comms.action import Action
from comms.say.characters import ALPHABETS
from comms.say.message import Codec
from comms.simspark.commands import SYN, init_command, scene_command, write_action
from comms.simspark.percept import Percept
from comms.simspark.percept_reader import read_percept
from soccer.abilities import Abilities
from soccer.competitions import SIMSPARK
from soccer.nao import JOINT_COUNT, robot_model
from soccer.play_modes import Side


class SimSpark(Platform):
    competition = SIMSPARK
    title = "SimSpark"
    default_port = 3100
    idle = SYN

    def join(self, number: int, team_name: str, robot_type: int) -> Joining:
        causes = f"number {number} is taken, or the team's quota of robot type {robot_type} is used up"
        init = init_command(number, team_name) + SYN
        return Joining(scene_command(robot_type), init, _confirmed_side, causes)

    def decode(self, payload: bytes) -> Percept:
        return read_percept(payload)

    def encode(self, action: Action, side: Side) -> bytes:
        return write_action(action)

    def freeze(self, robot_type: int) -> Action:
        """Return a speed of 0 for every joint, since joints keep their speeds until they are given others."""
        speeds = np.full(JOINT_COUNT, np.nan)
        speeds[: len(robot_model(robot_type).axes)] = 0.0
        return Action(speeds)

    def codec(self, alphabet: str) -> Codec:
        return ALPHABETS[alphabet]

    def robot(self, number: int, side: Side, settings: NaoSettings, seed: int) -> NaoRobot:
        return NaoRobot(number, side, settings, seed)

    def abilities(self, settings: NaoSettings) -> Abilities:
        return abilities_of(settings.motions, settings.networks)

    def crossing(self, ball: Ball, x: float) -> Crossing | None:
        return crossing(ball, x)

    def warm_ups(self, settings: NaoSettings) -> Sequence[Callable[[], object]]:
        return warm_ups(settings)


def _confirmed_side(percept: Percept) -> Side | None:
    return percept.identity.side if percept.identity else None
