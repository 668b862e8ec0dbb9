"""What a monitor knows after a frame. Metres, seconds and radians, in the world frame: left defends negative x."""

import math
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from comms.percept import GameState
from soccer.play_modes import Side

Triple: TypeAlias = tuple[float, float, float]


class FoulKind(IntEnum):
    """Numbered as in the streams of both servers. Any other number gives a kind named like `UNKNOWN_12`."""

    CROWDING = 0
    TOUCHING = 1
    ILLEGAL_DEFENCE = 2
    ILLEGAL_ATTACK = 3
    INCAPABLE = 4
    KICK_OFF = 5
    CHARGING = 6
    SELF_COLLISION = 7
    BALL_HOLDING = 8
    DOUBLE_TOUCH = 9
    HANDS = 10
    REMOVED_FOR_DISTANCE = 100  # no server sends this one: see `comms.monitor.silent_calls`

    @classmethod
    def _missing_(cls, value: object) -> "FoulKind | None":
        if not isinstance(value, int):
            return None
        kind = int.__new__(cls, value)
        kind._name_, kind._value_ = f"UNKNOWN_{value}", value
        return kind


class Foul(NamedTuple):
    """One record. A robot that is sent off the field gets one in each of the 26 cycles that this takes."""

    serial: int  # counts from 1
    kind: FoulKind
    side: Side
    number: int


class PartPose(NamedTuple):
    """A body part's centre and two of its unit axes."""

    position: Triple
    forward: Triple
    up: Triple

    @property
    def heading(self) -> float:
        return math.atan2(self.forward[1], self.forward[0])


class RobotSnapshot(NamedTuple):
    side: Side
    number: int
    robot_type: int
    torso: PartPose
    head: PartPose
    parts: Callable[[], tuple[PartPose, ...]]  # all of them, in the order of `soccer.nao`; read only when called


class Snapshot(NamedTuple):
    game: GameState
    half: int
    team_left: str | None
    team_right: str | None
    ball: Triple
    robots: tuple[RobotSnapshot, ...]  # those that have joined a team
    fouls: tuple[Foul, ...]  # new in this frame
    scoring_bans: dict[Side, float]  # seconds left, for a team that may not score after its pass mode

    def robot(self, side: Side, number: int) -> RobotSnapshot | None:
        return next((robot for robot in self.robots if robot.side is side and robot.number == number), None)
