"""The platform of the league's MuJoCo server, RCSSServerMJ, and its Booster T1."""

from collections.abc import Callable, Sequence
from functools import partial

from agents.beliefs import Ball, Crossing
from agents.platform import Joining, Platform
from agents.t1.arrival import DELAY_PROBE, field_mistake
from agents.t1.motion.library import abilities_of
from agents.t1.robot import T1Robot
from agents.t1.settings import T1Settings
from agents.t1.warm_up import warm_ups
from agents.t1.world.ball_physics import crossing
from comms.action import Action
from comms.mujoco.commands import SYN, init_command, write_action
from comms.mujoco.percept import Percept
from comms.mujoco.percept_reader import read_percept
from comms.say.message import Codec
from comms.say.ten_bytes import TEN_BYTES
from soccer.abilities import Abilities
from soccer.competitions import MUJOCO
from soccer.play_modes import Side


class Mujoco(Platform):
    competition = MUJOCO
    title = "MuJoCo"
    default_port = 60000
    idle = SYN

    def join(self, number: int, team_name: str, robot_type: int) -> Joining:
        """Return how to join, with long waits.

        The server compiles its whole world again for each robot, and a robot that comes before its first step crashes
        it.
        """
        return Joining(
            greeting=init_command(number, team_name),
            introduction=None,
            confirmation=partial(Percept.side_of, team_name=team_name),
            causes_of_refusal=f"number {number} is taken, or the team has its {MUJOCO.team_size} players",
            seconds_to_appear=30.0,
            start_up_seconds=1.5,
            field_mistake=field_mistake,
            delay_probe=DELAY_PROBE,
            all_at_once=True,
        )

    def decode(self, payload: bytes) -> Percept:
        return read_percept(payload)

    def encode(self, action: Action, side: Side) -> bytes:
        return write_action(action, side)

    def freeze(self, robot_type: int) -> Action:
        """Return no command, since the motors hold their last targets by themselves."""
        return Action()

    def codec(self, alphabet: str) -> Codec:
        return TEN_BYTES

    def robot(self, number: int, side: Side, settings: T1Settings, seed: int) -> T1Robot:
        return T1Robot(number, side, settings)

    def abilities(self, settings: T1Settings) -> Abilities:
        return abilities_of(settings.skills)

    def crossing(self, ball: Ball, x: float) -> Crossing | None:
        return crossing(ball, x)

    def warm_ups(self, settings: T1Settings) -> Sequence[Callable[[], object]]:
        return warm_ups(settings)
