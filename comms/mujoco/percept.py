"""What a T1 senses in one cycle, in metres, seconds and radians. Body axes are x forward, y left and z up.

This server tells each robot its own pose. That is in the world frame for both teams, in which the left team defends
negative x.
"""

from collections.abc import Iterable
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
    """What the camera sees. Landmarks are left out, since the robot is told where it is."""

    ball: Polar | None
    players: Iterable[SeenPlayer]  # the robot sees its own feet too


class Percept(NamedTuple):
    time: float  # s since the server started
    game: GameState
    teams: tuple[str, str]  # the names of the left and the right team; empty until it has joined
    position: Floats  # (3,) of the torso, in the world frame
    orientation: Floats  # (4,) of the torso, as a unit quaternion w, x, y, z
    gyro: Floats  # (3,) the torso's angular velocity in rad/s, in its own axes
    acceleration: Floats  # (3,) the accelerometer in m/s^2, in the torso's axes; +9.81 upwards at rest
    joints: Floats  # (23,) angles, in the order of `soccer.t1.JOINTS`
    joint_speeds: Floats  # (23,) rad/s
    vision: Vision | None  # comes every second cycle, and is None in between
    heard: tuple[Heard, ...]  # from both teams, and never the robot's own message

    def side_of(self, team_name: str) -> Side | None:
        """Return the side that a team plays on, or None if it has not joined yet."""
        if team_name not in self.teams:
            return None
        return Side.LEFT if team_name == self.teams[0] else Side.RIGHT
