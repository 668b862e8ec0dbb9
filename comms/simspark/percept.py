"""What a robot senses in one cycle. Metres, seconds and radians; body axes are x forward, y left, z up.

A percept has no field for ground truth, so a player cannot be handed any.
"""

from typing import NamedTuple

from basics.arrays import Floats
from comms.percept import GameState, Heard
from soccer.play_modes import Side


class Identity(NamedTuple):
    """The server's answer to `init`. It comes in one percept only."""

    number: int
    side: Side


class Vision(NamedTuple):
    """Every point is (distance, bearing, elevation) from the camera, and NaN where it is out of view."""

    landmarks: Floats  # (8, 3), in the order of `soccer.field.LANDMARK_NAMES`
    ball: Floats  # (3,)
    lines: Floats  # (n, 2, 3)
    players: tuple[tuple[str, int], ...]  # team name and number; the robot sees its own limbs too
    player_parts: Floats  # (len(players), 5, 3), in the order of `soccer.nao.SEEN_PART_NAMES`


class Percept(NamedTuple):
    time: float  # since the server started
    game: GameState
    identity: Identity | None
    gyro: Floats  # (3,) angular velocity of the torso
    acceleration: Floats  # (3,) of the torso, minus gravity; one cycle older than the rest
    joints: Floats  # (24,) in the order of `soccer.nao.Joint`; 0 for a joint that the robot lacks
    feet: Floats  # (4, 6) contact point and force, by `soccer.nao.FORCE_SENSOR_NAMES`; NaN where nothing touches
    vision: Vision | None  # every third cycle
    heard: tuple[Heard, ...]


class Truth(NamedTuple):
    """What a server adds to vision when it is set to, in the team's frame. For benchmarks and training only."""

    head: tuple[float, float, float] | None
    heading: float | None  # of the head
    ball: tuple[float, float, float] | None
