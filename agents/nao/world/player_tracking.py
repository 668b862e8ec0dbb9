"""A constant-velocity Kalman filter for each of the other players (Apollo3D, section 2.2).

A track holds the estimate at the player's last sighting, in the team's frame, and is predicted forwards only when it is
needed. The x and y axes share one 2 x 2 covariance of position and speed.
"""

import math

import numpy as np

from agents.nao.body.camera import from_camera, is_seen, noise
from basics.arrays import Floats, Record
from basics.compiled import inner

TRACK = np.dtype(
    [
        ("time", np.float64),  # s, of the last sighting
        ("x", np.float64),  # m
        ("y", np.float64),
        ("speed_x", np.float64),  # m/s
        ("speed_y", np.float64),
        ("variance", np.float64),  # of the position
        ("covariance", np.float64),  # between position and speed
        ("speed_variance", np.float64),
        ("fallen", np.bool_),
    ],
    align=True,
)

# Measurement noise, in m^2.
_SWAY_VARIANCE = 0.02**2  # of a head about a walking robot's path
_LIMBS_ONLY_VARIANCE = 0.1**2  # of a player whose head is out of view
_HEARSAY_VARIANCE = 0.15**2  # of a position that a team-mate says

_PROCESS_NOISE = 0.3  # (m/s)^2 that each second adds to the speed's variance
_FIRST_SPEED_VARIANCE = 1.5**2  # (m/s)^2, for a player who comes into view and may be running
_COAST_SECONDS = 0.5  # an unseen player is taken to keep its speed for this long
_SLOWING_SECONDS = 0.5  # the time constant with which it then slows down
_RESTART_SECONDS = 2.0  # a track that has gone unseen for longer starts again
_RESTART_DISTANCE = 0.4  # m; so does one that jumps by this much more than its variance explains
_FALLEN_HEAD_HEIGHT = 0.3  # m
_NEAR = 0.5  # m


@inner
def estimate(track: Record, now: float) -> tuple[float, float, float, float]:
    """Return the player's predicted x, y, speed in x and speed in y at the time `now`."""
    age = now - track.time
    speed_share = math.exp((_COAST_SECONDS - age) / _SLOWING_SECONDS) if age > _COAST_SECONDS else 1.0
    travel_seconds = min(age, _COAST_SECONDS) + _SLOWING_SECONDS * (1.0 - speed_share)
    x, y = track.x + travel_seconds * track.speed_x, track.y + travel_seconds * track.speed_y
    return x, y, speed_share * track.speed_x, speed_share * track.speed_y


@inner
def is_near(track: Record, now: float, x: float, y: float) -> bool:
    """Return whether the player has just been seen close to the point (x, y)."""
    return bool(now - track.time < _COAST_SECONDS and (track.x - x) ** 2 + (track.y - y) ** 2 < _NEAR**2)


@inner
def see_player(track: Record, now: float, parts: Floats, position: Floats, rotation: Floats) -> None:
    """Correct a track by the camera's readings of a player's parts, of which the head is the first.

    The head stands for the player. If it is out of view, the mean of the limbs does, which cannot tell whether the
    player has fallen. `position` and `rotation` are the camera's, in the team's frame.
    """
    if is_seen(parts[0]):
        x, y, z = from_camera(parts[0], position, rotation)
        across = noise(parts[0, 0])[1]
        _correct(track, now, x, y, _SWAY_VARIANCE + across)
        if abs(z - _FALLEN_HEAD_HEIGHT) > math.sqrt(across):
            track.fallen = z < _FALLEN_HEAD_HEIGHT
        return
    sum_x = sum_y = count = 0.0
    for part in range(1, len(parts)):
        if is_seen(parts[part]):
            x, y, _ = from_camera(parts[part], position, rotation)
            sum_x += x
            sum_y += y
            count += 1.0
    if count:
        _correct(track, now, sum_x / count, sum_y / count, _LIMBS_ONLY_VARIANCE)


@inner
def hear_player(track: Record, now: float, x: float, y: float, fallen: bool) -> None:
    """Correct a track by where a team-mate says that it is. A position of NaN changes nothing."""
    if abs(x) + abs(y) < math.inf:
        _correct(track, now, x, y, _HEARSAY_VARIANCE)
        track.fallen = fallen


@inner
def _correct(track: Record, now: float, x: float, y: float, variance: float) -> None:
    """Predict the track up to `now`, then update it with a measured position that has this variance."""
    age = now - track.time
    track.x, track.y, track.speed_x, track.speed_y = estimate(track, now)
    track.time = now
    added = _PROCESS_NOISE * age
    track.variance += age * (2.0 * track.covariance + age * (track.speed_variance + added / 3.0))
    track.covariance += age * (track.speed_variance + added / 2.0)
    track.speed_variance += added

    error_x, error_y = x - track.x, y - track.y
    innovation_variance = track.variance + variance
    jumped = math.sqrt(error_x**2 + error_y**2) > _RESTART_DISTANCE + 3.0 * math.sqrt(innovation_variance)
    if age > _RESTART_SECONDS or jumped:
        track.x, track.y = x, y
        track.speed_x = track.speed_y = 0.0
        track.variance = variance
        track.covariance = 0.0
        track.speed_variance = _FIRST_SPEED_VARIANCE
        return

    gain = track.variance / innovation_variance
    speed_gain = track.covariance / innovation_variance
    track.x += gain * error_x
    track.y += gain * error_y
    track.speed_x += speed_gain * error_x
    track.speed_y += speed_gain * error_y
    track.speed_variance -= speed_gain * track.covariance
    track.covariance *= 1.0 - gain
    track.variance *= 1.0 - gain
