"""A constant-velocity Kalman filter for each of the other players (Apollo3D, section 2.2).

A track holds the estimate at its last sighting, and is carried forwards only when it is needed. Both axes share one
2 x 2 covariance.
"""

import math

import numpy as np

from agents.nao.body.camera import from_camera, is_seen, noise
from basics.arrays import Floats, Record
from basics.compiled import inner

TRACK = np.dtype(
    [
        ("time", np.float64),  # of the last sighting
        *((name, np.float64) for name in ("x", "y", "speed_x", "speed_y", "variance", "covariance", "speed_variance")),
        ("fallen", np.bool_),
    ],
    align=True,
)

_SWAY = 0.02**2  # of a head about a walking robot's path
_LIMBS_ONLY = 0.1**2
_HEARSAY_VARIANCE = 0.15**2
_ACCELERATION = 0.3  # (m/s)^2 per second
_FIRST_SPEED = 1.5**2  # the variance of the speed of a player who comes into view, and may be running
_COAST = 0.5  # s for which an unseen player is taken to keep its speed
_SLOWING = 0.5  # s in which it then loses all but 1/e of it
_FORGOTTEN = 2.0  # s unseen, after which a track starts again
_JUMP = 0.4  # m beyond what the variance explains: the referee has moved it
_FALLEN_HEAD = 0.3
_CROWDING = 0.5  # m from the ball


@inner
def estimate(track: Record, now: float) -> tuple[float, float, float, float]:
    """The position and the velocity."""
    age = now - track.time
    kept = math.exp((_COAST - age) / _SLOWING) if age > _COAST else 1.0
    moving = min(age, _COAST) + _SLOWING * (1.0 - kept)
    x, y = track.x + moving * track.speed_x, track.y + moving * track.speed_y
    return x, y, kept * track.speed_x, kept * track.speed_y


@inner
def crowds(track: Record, now: float, x: float, y: float) -> bool:
    """Whether the player has just been seen close to that point."""
    return bool(now - track.time < _COAST and (track.x - x) ** 2 + (track.y - y) ** 2 < _CROWDING**2)


@inner
def see_player(track: Record, now: float, parts: Floats, position: Floats, rotation: Floats) -> None:
    """The head stands for the player. Without it the limbs do, and they cannot tell whether it has fallen."""
    if is_seen(parts[0]):
        x, y, z = from_camera(parts[0], position, rotation)
        across = noise(parts[0, 0])[1]
        _correct(track, now, x, y, _SWAY + across)
        if abs(z - _FALLEN_HEAD) > math.sqrt(across):
            track.fallen = z < _FALLEN_HEAD
        return
    sum_x = sum_y = count = 0.0
    for part in range(1, len(parts)):
        if is_seen(parts[part]):
            x, y, _ = from_camera(parts[part], position, rotation)
            sum_x, sum_y, count = sum_x + x, sum_y + y, count + 1.0
    if count:
        _correct(track, now, sum_x / count, sum_y / count, _LIMBS_ONLY)


@inner
def hear_player(track: Record, now: float, x: float, y: float, fallen: bool) -> None:
    if abs(x) + abs(y) < math.inf:
        _correct(track, now, x, y, _HEARSAY_VARIANCE)
        track.fallen = fallen


@inner
def _correct(track: Record, now: float, x: float, y: float, variance: float) -> None:
    age = now - track.time
    track.x, track.y, track.speed_x, track.speed_y = estimate(track, now)
    track.time, stirred = now, _ACCELERATION * age
    track.variance += age * (2.0 * track.covariance + age * (track.speed_variance + stirred / 3.0))
    track.covariance += age * (track.speed_variance + stirred / 2.0)
    track.speed_variance += stirred
    error_x, error_y, total = x - track.x, y - track.y, track.variance + variance
    if age > _FORGOTTEN or math.sqrt(error_x**2 + error_y**2) > _JUMP + 3.0 * math.sqrt(total):
        track.x, track.y, track.speed_x, track.speed_y = x, y, 0.0, 0.0
        track.variance, track.covariance, track.speed_variance = variance, 0.0, _FIRST_SPEED
        return
    gain, speed_gain = track.variance / total, track.covariance / total
    track.x, track.y = track.x + gain * error_x, track.y + gain * error_y
    track.speed_x, track.speed_y = track.speed_x + speed_gain * error_x, track.speed_y + speed_gain * error_y
    track.speed_variance -= speed_gain * track.covariance
    track.covariance *= 1.0 - gain
    track.variance *= 1.0 - gain
