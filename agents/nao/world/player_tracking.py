"""A constant-velocity Kalman filter for each of the other players (Apollo3D, section 2.2).

A track is a row of one table: team-mates by number, then opponents. Both axes share one 2 x 2 covariance.
"""

import math

import numpy as np

from agents.nao.body.camera import from_camera, is_seen, noise
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE, TEAM_SIZE

X, Y, _SPEED_X, _SPEED_Y, _FALLEN, AGE, _POSITION_VARIANCE, _COVARIANCE, _SPEED_VARIANCE = range(9)

_SWAY = 0.02**2  # of a head about a walking robot's path
_LIMBS_ONLY = 0.1**2
_HEARSAY_VARIANCE = 0.15**2
_ACCELERATION = 0.3  # (m/s)^2 per second
_COAST = 0.5  # s for which an unseen player is taken to keep its speed
_KEPT_SPEED = 0.96  # per cycle after that
_JUMP = 0.4  # m beyond what the variance explains: the referee has moved it
_FALLEN_HEAD = 0.3
_LOST = 1.0  # m of our own uncertainty, at which sightings would mislead
_CROWDING = 0.5  # m from the ball


def new_tracks() -> Floats:
    tracks = np.zeros((2 * TEAM_SIZE, 9))
    tracks[:, AGE] = math.inf
    return tracks


@lean_kernel
def track_players(tracks: Floats, selves: Records, rows: Ints, parts: Floats, balls: Records) -> bool:
    """`rows` names the track of each seen player, or is -1. Returns whether anyone is close to the ball."""
    own, ball = selves[0], balls[0].state
    for row in range(len(tracks)):
        _predict(tracks[row], own.cycles * CYCLE)
    for index in range(len(rows)):
        if rows[index] >= 0 and own.uncertainty < _LOST:
            _see(tracks[rows[index]], parts[index], own.camera.position, own.camera.rotation)
    crowded = False
    for row in range(len(tracks)):
        close = (tracks[row, X] - ball[0]) ** 2 + (tracks[row, Y] - ball[1]) ** 2 < _CROWDING**2
        crowded = crowded or (close and tracks[row, AGE] < _COAST)
    return crowded


@lean_kernel
def hear_player(tracks: Floats, row: int, x: float, y: float, fallen: bool) -> None:
    if abs(x) + abs(y) < math.inf:
        _correct(tracks[row], x, y, _HEARSAY_VARIANCE)
        tracks[row, _FALLEN] = fallen


@inner
def _predict(track: Floats, seconds: float) -> None:
    if track[AGE] > _COAST:
        track[_SPEED_X] *= _KEPT_SPEED
        track[_SPEED_Y] *= _KEPT_SPEED
    track[X] += seconds * track[_SPEED_X]
    track[Y] += seconds * track[_SPEED_Y]
    track[AGE] += seconds
    track[_POSITION_VARIANCE] += seconds * (2.0 * track[_COVARIANCE] + seconds * track[_SPEED_VARIANCE])
    track[_COVARIANCE] += seconds * track[_SPEED_VARIANCE]
    track[_SPEED_VARIANCE] += seconds * _ACCELERATION


@inner
def _see(track: Floats, parts: Floats, position: Floats, rotation: Floats) -> None:
    """The head stands for the player. Without it the limbs do, and they cannot tell whether it has fallen."""
    if is_seen(parts[0]):
        x, y, z = from_camera(parts[0], position, rotation)
        across = noise(parts[0, 0])[1]
        _correct(track, x, y, _SWAY + across)
        if abs(z - _FALLEN_HEAD) > math.sqrt(across):
            track[_FALLEN] = z < _FALLEN_HEAD
        return
    sum_x = sum_y = count = 0.0
    for part in range(1, len(parts)):
        if is_seen(parts[part]):
            x, y, _ = from_camera(parts[part], position, rotation)
            sum_x, sum_y, count = sum_x + x, sum_y + y, count + 1.0
    if count:
        _correct(track, sum_x / count, sum_y / count, _LIMBS_ONLY)


@inner
def _correct(track: Floats, x: float, y: float, variance: float) -> None:
    error_x, error_y, total = x - track[X], y - track[Y], track[_POSITION_VARIANCE] + variance
    if track[AGE] > 4.0 * _COAST or math.hypot(error_x, error_y) > _JUMP + 3.0 * math.sqrt(total):
        track[X], track[Y], track[_SPEED_X], track[_SPEED_Y] = x, y, 0.0, 0.0
        track[_POSITION_VARIANCE], track[_COVARIANCE], track[_SPEED_VARIANCE] = variance, 0.0, 0.25
    else:
        gain, speed_gain = track[_POSITION_VARIANCE] / total, track[_COVARIANCE] / total
        track[X], track[Y] = track[X] + gain * error_x, track[Y] + gain * error_y
        track[_SPEED_X], track[_SPEED_Y] = (
            track[_SPEED_X] + speed_gain * error_x,
            track[_SPEED_Y] + speed_gain * error_y,
        )
        track[_SPEED_VARIANCE] -= speed_gain * track[_COVARIANCE]
        track[_COVARIANCE] *= 1.0 - gain
        track[_POSITION_VARIANCE] *= 1.0 - gain
    track[AGE] = 0.0
