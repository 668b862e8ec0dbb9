"""What a NAO senses in one cycle, in metres, seconds and radians. Body axes are x forward, y left and z up.

A percept has no field for ground truth, so a player cannot be handed any.
"""

from typing import NamedTuple

from basics.arrays import Floats
from comms.percept import GameState, Heard
from soccer.play_modes import Side

# Columns of `Percept.feet`, after the contact point's x, y and z.
FOOT_FORCE = 3  # where the force's x, y and z start
FOOT_LOAD = 5  # the force's z, which presses on the sole


class Identity(NamedTuple):
    """The server's answer to `init`. It comes in one percept only."""

    number: int
    side: Side


class Vision(NamedTuple):
    """What the camera sees. Each point is (distance, bearing, elevation), and NaN if it is out of view."""

    landmarks: Floats  # (8, 3), in the order of `soccer.field.LANDMARK_NAMES`
    ball: Floats  # (3,)
    lines: Floats  # (n, 2, 3) both ends of the visible piece of each field line
    players: tuple[tuple[str, int], ...]  # team name and number; the robot sees its own limbs too
    player_parts: Floats  # (len(players), 5, 3), in the order of `soccer.nao.SEEN_PART_NAMES`


class Percept(NamedTuple):
    time: float  # s since the server started
    game: GameState
    identity: Identity | None
    gyro: Floats  # (3,) the torso's angular velocity in rad/s, in its own axes
    acceleration: Floats  # (3,) the accelerometer in m/s^2, +9.81 upwards at rest; one cycle older than the rest
    joints: Floats  # (24,) angles, in the order of `soccer.nao.Joint`; 0 for a joint that the robot lacks
    # (4, 6) one row for each of `soccer.nao.FORCE_SENSOR_NAMES`: the contact point (m) and the force (N), in that
    # foot's frame. It is NaN where nothing touches.
    feet: Floats
    vision: Vision | None  # comes every third cycle, and is None in between
    heard: tuple[Heard, ...]


class Truth(NamedTuple):
    """True positions, in the team's frame, which a server can be set to add to vision.

    Only benchmarks and training read them.
    """

    head: tuple[float, float, float] | None
    heading: float | None  # rad, of the head
    ball: tuple[float, float, float] | None
