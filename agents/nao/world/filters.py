"""The kernels through which `WorldModel` drives its filters: localization, the ball and the other players.

All of the filters' state is in one record, so that a percept costs few calls from Python. `positions` and `rotations`
are always those of the body's parts, as in `BodyState`.
"""

from typing import Any

import numpy as np

from agents.nao.body.clock import cycles_between
from agents.nao.world.ball_tracking import BALL, describe_ball, hear_of_ball, look_for_ball, predict_ball, start_ball
from agents.nao.world.inertial import VELOCITY, see_own_limbs
from agents.nao.world.localization import LOCALIZATION, locate, reckon, start_localization
from agents.nao.world.player_tracking import TRACK, estimate, hear_player, is_near, see_player
from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from soccer.field import CYCLE, TEAM_SIZE
from soccer.play_modes import Side
from soccer.vectors import Vector, load, store

TRACKS = 2 * TEAM_SIZE  # one for each team-mate, in the order of shirt numbers, and then one for each opponent
# These take the place of a track's index for seen robots that have no track.
MYSELF = TRACKS
UNKNOWN_ROBOT = TRACKS + 1

_FILTERS = np.dtype(
    [
        ("server_time", np.float64),
        ("now", np.float64),  # s; counted here in cycles, so that it never steps back or leaps
        ("ball", BALL),
        ("localization", LOCALIZATION),
        ("tracks", TRACK, TRACKS),
    ],
    align=True,
)
_MAX_UNCERTAINTY_TO_TRACK = 1.0  # m; a robot that is less sure of its own position would spoil the tracks


def new_filters(side: Side, refines: bool, random: np.random.Generator) -> Records:
    """Return filters that know nothing yet, as an array of one record, which kernels take fastest."""
    filters = np.zeros(1, _FILTERS)
    start_localization(filters[0]["localization"], side, refines, random)
    start_ball(filters[0]["ball"])
    filters["tracks"]["time"] = -1e6  # no player has ever been seen
    return filters


@lean_kernel
def predict(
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
    """Run the prediction steps. Call this for every percept, before `see` and `hear`.

    `walked` is the walk's odometry since the last percept, or NaN if the robot is not walking.
    """
    state = filters[0]
    cycles = cycles_between(state.server_time, time)
    state.server_time = time
    state.now += cycles * CYCLE
    reckon(state.localization, cycles, walked, load(gyro), load(acceleration), feet, positions, rotations, fallen)
    predict_ball(state.ball, cycles)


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
    """Correct the filters by one view: first the robot's own pose, and from there the ball and the other players.

    `parts` holds the readings of each seen robot, and `tracks` the index of that robot's track.
    """
    state = filters[0]
    localization, camera = state.localization, state.localization.camera
    for index in range(len(parts)):
        if tracks[index] == MYSELF:
            see_own_limbs(localization.inertial, parts[index], positions, rotations)
    locate(localization, particles, may_beam, positions, rotations, landmarks, lines)
    look_for_ball(state.ball, ball, camera.position, camera.rotation)
    for index in range(len(parts)):
        if tracks[index] < TRACKS and localization.uncertainty < _MAX_UNCERTAINTY_TO_TRACK:
            see_player(state.tracks[tracks[index]], state.now, parts[index], camera.position, camera.rotation)
    state.ball.crowded = False
    for index in range(TRACKS):
        state.ball.crowded |= is_near(state.tracks[index], state.now, state.ball.state[0], state.ball.state[1])


@lean_kernel
def hear(filters: Records, track: int, x: float, y: float, fallen: bool, ball_x: float, ball_y: float) -> None:
    """Correct the filters by where a team-mate says that it is, and that the ball is. Either may be NaN."""
    state = filters[0]
    hear_player(state.tracks[track], state.now, x, y, fallen)
    hear_of_ball(state.ball, ball_x, ball_y)


@lean_kernel
def describe(filters: Records) -> tuple[Any, ...]:
    """Return the robot's pose, uncertainty and velocity, whether the particles rest, and the ball's fields."""
    localization = filters[0].localization
    pose, (speed_x, speed_y, _) = load(localization.pose), load(localization.inertial.state, VELOCITY)
    ball = describe_ball(filters[0].ball, pose, localization.uncertainty)
    return pose, localization.uncertainty, (speed_x, speed_y), localization.monte_carlo.resting, ball


@lean_kernel
def describe_tracks(filters: Records, table: Floats) -> None:
    """Write a row for each track: x, y, speed in x, speed in y, 1 if it has fallen, and its age."""
    state = filters[0]
    for index in range(TRACKS):
        track = state.tracks[index]
        x, y, speed_x, speed_y = estimate(track, state.now)
        store(table[index], (x, y, speed_x))
        store(table[index], (speed_y, 1.0 if track.fallen else 0.0, state.now - track.time), 3)
