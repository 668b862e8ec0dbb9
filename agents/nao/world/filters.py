"""The world model's filters in one record, and the kernels that hand each of them its share of a percept."""

from typing import Any

import numpy as np

from agents.nao.body.clock import cycles_between
from agents.nao.world.ball_tracking import BALL, coast_ball, describe_ball, hear_of_ball, look_for_ball, start_ball
from agents.nao.world.inertial import VELOCITY, see_own_limbs
from agents.nao.world.localization import LOCALIZATION, locate, reckon, start_localization
from agents.nao.world.player_tracking import TRACK, crowds, estimate, hear_player, see_player
from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from soccer.field import CYCLE, TEAM_SIZE
from soccer.play_modes import Side
from soccer.vectors import Vector, load, store

TRACKS = 2 * TEAM_SIZE  # team-mates by number, then opponents
MYSELF, STRANGER = TRACKS, TRACKS + 1  # seen robots that have no track

_FILTERS = np.dtype(
    [
        ("server_time", np.float64),
        ("now", np.float64),  # counted here, so that it never steps back or leaps
        ("ball", BALL),
        ("localization", LOCALIZATION),
        ("tracks", TRACK, TRACKS),
    ],
    align=True,
)
_MISLEADING = 1.0  # m of our own uncertainty, at which sightings would spoil the tracks


def new_filters(side: Side, refines: bool, random: np.random.Generator) -> Records:
    """Knowing nothing. Kernels take a record fastest as the only element of an array."""
    filters = np.zeros(1, _FILTERS)
    start_localization(filters[0]["localization"], side, refines, random)
    start_ball(filters[0]["ball"])
    filters["tracks"]["time"] = -1e6
    return filters


@lean_kernel
def feel(
    filters: Records,
    time: float,
    walked: Vector,
    gyro: Floats,
    acceleration: Floats,
    feet: Floats,
    positions: Floats,
    rotations: Floats,
    fallen: bool,
) -> None:
    """For every percept, before `see` and `hear`."""
    own = filters[0]
    cycles = cycles_between(own.server_time, time)
    own.server_time, own.now = time, own.now + cycles * CYCLE
    reckon(own.localization, cycles, walked, load(gyro), load(acceleration), feet, positions, rotations, fallen)
    coast_ball(own.ball, cycles)


@lean_kernel
def see(
    filters: Records,
    particles: Floats,
    may_beam: bool,
    positions: Floats,
    rotations: Floats,
    landmarks: Floats,
    lines: Floats,
    ball: Floats,
    tracks: bytes,
    parts: Floats,
) -> None:
    """`tracks` names the track of each robot in `parts`."""
    own = filters[0]
    localization, camera = own.localization, own.localization.camera
    for index in range(len(parts)):
        if tracks[index] == MYSELF:
            see_own_limbs(localization.inertial, parts[index], positions, rotations)
    locate(localization, particles, may_beam, positions, rotations, landmarks, lines)
    look_for_ball(own.ball, ball, camera.position, camera.rotation)
    for index in range(len(parts)):
        if tracks[index] < TRACKS and localization.uncertainty < _MISLEADING:
            see_player(own.tracks[tracks[index]], own.now, parts[index], camera.position, camera.rotation)
    own.ball.crowded = False
    for index in range(TRACKS):
        own.ball.crowded |= crowds(own.tracks[index], own.now, own.ball.state[0], own.ball.state[1])


@lean_kernel
def hear(filters: Records, track: int, x: float, y: float, fallen: bool, ball_x: float, ball_y: float) -> None:
    """Where a team-mate says that it is, and that the ball is. Either may be NaN."""
    own = filters[0]
    hear_player(own.tracks[track], own.now, x, y, fallen)
    hear_of_ball(own.ball, ball_x, ball_y)


@lean_kernel
def describe(filters: Records) -> tuple[Any, ...]:
    """The robot's pose, uncertainty and velocity; whether the particles rest; and the fields of the ball."""
    own = filters[0].localization
    pose, (speed_x, speed_y, _) = load(own.pose), load(own.inertial.state, VELOCITY)
    ball = describe_ball(filters[0].ball, pose, own.uncertainty)
    return pose, own.uncertainty, (speed_x, speed_y), own.monte_carlo.resting, ball


@lean_kernel
def describe_tracks(filters: Records, table: Floats) -> None:
    """Give each track a row: x, y, the velocity's x and y, 1 if it has fallen, and its age."""
    own = filters[0]
    for index in range(TRACKS):
        track = own.tracks[index]
        x, y, speed_x, speed_y = estimate(track, own.now)
        store(table[index], (x, y, speed_x))
        store(table[index], (speed_y, 1.0 if track.fallen else 0.0, own.now - track.time), 3)
