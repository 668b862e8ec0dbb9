"""What a T1 senses in one cycle. Metres, seconds and radians; body axes are x forward, y left, z up.

This server tells each robot its own pose. It is in the world frame for both teams: the left one defends negative x.
"""

from typing import NamedTuple, TypeAlias

from basics.arrays import Floats
from comms.percept import GameState, Heard
from soccer.play_modes import Side

Polar: TypeAlias = tuple[float, float, float]  # distance, bearing and elevation from the camera


class SeenPlayer(NamedTuple):
    team: str
    number: int
    is_head: bool  # False where only a foot is in view
    place: Polar


class Vision(NamedTuple):
    """Landmarks are left out, since the robot knows where it is."""

    ball: Polar | None
    players: tuple[SeenPlayer, ...]  # the robot sees its own feet too


class Percept(NamedTuple):
    time: float  # since the server started
    game: GameState
    teams: tuple[str, str]  # the names of the left and the right team; empty until it has joined
    position: Floats  # (3,) of the torso
    orientation: Floats  # (4,) of the torso, as a unit quaternion w, x, y, z
    gyro: Floats  # (3,) angular velocity of the torso, in its own axes
    acceleration: Floats  # (3,) of the torso, minus gravity, in its own axes
    joints: Floats  # (23,) in the order of `comms.mujoco.commands.MOTORS`
    joint_speeds: Floats  # (23,)
    vision: Vision | None  # every second cycle
    heard: tuple[Heard, ...]  # from both teams, and never the robot's own message

    def side_of(self, team_name: str) -> Side | None:
        if team_name not in self.teams:
            return None
        return Side.LEFT if team_name == self.teams[0] else Side.RIGHT
