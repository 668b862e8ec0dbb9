"""The vertical in the torso's axes: a Kalman filter that follows the gyro, and is corrected by three other senses.

The simulator's gyro has no noise, so it leads. What it misses is a beam, which sets the robot upright without turning
it, and cycles that never arrived. A sense that keeps contradicting the estimate therefore replaces it.
"""

import math

import numpy as np

from agents.nao.body.camera import cartesian, is_seen, noise
from basics.arrays import Floats, Record, Records
from basics.compiled import inner
from soccer.field import CYCLE, GRAVITY
from soccer.nao import HEAD, LEFT_FOOT, RIGHT_FOOT
from soccer.vectors import Vector, add, column, cross, dot, load, norm, rotate, scale, store, subtract

ATTITUDE = np.dtype(
    [
        ("up", np.float64, 3),
        ("variance", np.float64),  # of the tilt, in rad^2
        ("contradictions", np.int64),  # in a row
        ("gyro", np.float64, 3),  # the last one
        ("acceleration", np.float64, 3),
        ("still_cycles", np.int64),
    ]
)

_DRIFT = 2e-5**2  # rad^2 per cycle
_ANGULAR_JOLT = 0.5  # rad/s by which the spin may change in a cycle
_BEAM_VARIANCE = math.radians(1.0) ** 2
_FOOT_VARIANCE = math.radians(2.0) ** 2
_RESTING_VARIANCE = math.radians(0.3) ** 2
_NECK_VARIANCE = math.radians(0.15) ** 2  # joints give a little under load
_USEFUL_VARIANCE = math.radians(1.5) ** 2
_GATE = 3.5**2
_PATIENCE = 3  # contradictions
_SOLE_MARGIN = 0.012  # m; contact points are rounded to 0.01
_MIN_LOAD = 10.0  # N
_FLAGS = 4  # the landmarks that lie on the ground come first


@inner
def turn_by_gyro(a: Vector, gyro: Vector, cycles: int) -> Vector:
    """A vector fixed in the world, in the torso's axes, `cycles` later.

    The simulator turns a body by the quaternion (1, u) with u = h w / 2, normalised. Undoing that adds
    2 (u x (u x a) - u x a) / (1 + u . u) to the vector.
    """
    u = scale(gyro, CYCLE / 2)
    for _ in range(int(cycles)):
        across = cross(u, a)
        a = add(a, scale(subtract(cross(u, across), across), 2.0 / (1.0 + dot(u, u))))
    return a


@inner
def follow_gyro(attitude: Record, gyro: Vector, cycles: int) -> None:
    """Cycles that were skipped are bridged with the mean of the readings on either side."""
    missed = cycles - 1
    up = turn_by_gyro(load(attitude.up), scale(add(gyro, load(attitude.gyro)), 0.5), missed)
    up = turn_by_gyro(up, gyro, 1)
    store(attitude.up, scale(up, 1.0 / norm(up)))
    store(attitude.gyro, gyro)
    attitude.variance += _DRIFT + (_ANGULAR_JOLT * CYCLE * missed) ** 2


@inner
def allow_for_beam(attitude: Record) -> None:
    attitude.variance = max(attitude.variance, _BEAM_VARIANCE)


@inner
def feel_gravity(attitude: Record, acceleration: Vector) -> None:
    """The accelerometer shows the vertical only while the torso rests."""
    size, jerk = norm(acceleration), norm(subtract(acceleration, load(attitude.acceleration)))
    still = norm(load(attitude.gyro)) < 0.02 and abs(size - GRAVITY) < 0.03 and jerk < 0.02
    store(attitude.acceleration, acceleration)
    attitude.still_cycles = attitude.still_cycles + 1 if still else 0
    if attitude.still_cycles >= 3:
        _correct(attitude, scale(acceleration, 1.0 / size), _RESTING_VARIANCE, 1)


@inner
def feel_ground(attitude: Record, parts: Records, feet: Floats, rotations: Floats) -> None:
    """A sole whose centre of pressure is clear of its edges lies flat on the ground."""
    for sensor in range(2):
        foot = LEFT_FOOT if sensor == 0 else RIGHT_FOOT
        half = parts[foot].half_box
        inside = abs(feet[sensor, 0]) < half[0] - _SOLE_MARGIN and abs(feet[sensor, 1]) < half[1] - _SOLE_MARGIN
        if inside and feet[sensor, 5] > _MIN_LOAD:
            _correct(attitude, column(rotations[foot], 2), _FOOT_VARIANCE, 1)


@inner
def see_ground(attitude: Record, landmarks: Floats, lines: Floats, rotations: Floats) -> None:
    """Flags and lines lie in one plane, m . q = -1, where m is the vertical over the camera's height.

    Weighted least squares gives m = -A^-1 b, with A = sum w q q' and b = sum w q, and A^-1 is the vertical's variance.
    """
    a_x = a_y = a_z = b = (0.0, 0.0, 0.0)
    weights, count = 0.0, 0
    for index in range(_FLAGS + 2 * len(lines)):
        polar = landmarks[index] if index < _FLAGS else lines[(index - _FLAGS) // 2, index % 2]
        if is_seen(polar):
            along, across = noise(polar[0])
            q, weight = cartesian(polar), 1.0 / (across + along / (1.0 + polar[0] ** 2))
            wq = scale(q, weight)
            a_x, a_y, a_z = add(a_x, scale(wq, q[0])), add(a_y, scale(wq, q[1])), add(a_z, scale(wq, q[2]))
            b, weights, count = add(b, wq), weights + weight, count + 1
    i_x, i_y, i_z = cross(a_y, a_z), cross(a_z, a_x), cross(a_x, a_y)  # the rows of A^-1 det A
    determinant = dot(a_x, i_x)
    if count < 4 or not determinant > 0.0:
        return
    m = scale((dot(i_x, b), dot(i_y, b), dot(i_z, b)), -1.0 / determinant)
    up = scale(m, 1.0 / norm(m))
    variance = (i_x[0] + i_y[1] + i_z[2] - dot(up, (dot(i_x, up), dot(i_y, up), dot(i_z, up)))) / determinant
    misfit = (weights + dot(m, b)) / dot(m, m)
    if 0.0 < variance < _USEFUL_VARIANCE and misfit < 4.0 * count:
        up = rotate(rotations[HEAD], up)
        if dot(up, load(attitude.up)) > -0.5:  # a head that hits the ground sinks into it, and sees it from below
            _correct(attitude, up, variance + _NECK_VARIANCE, _PATIENCE)


@inner
def _correct(attitude: Record, measured: Vector, variance: float, authority: int) -> None:
    """One Kalman update. A contradiction counts `authority` times, and is believed once patience has run out."""
    error = subtract(measured, load(attitude.up))
    if dot(error, error) > _GATE * (attitude.variance + variance):
        attitude.contradictions += authority
        if attitude.contradictions < _PATIENCE:
            return
        attitude.variance = 1e3
    attitude.contradictions = 0
    gain = attitude.variance / (attitude.variance + variance)
    up = add(load(attitude.up), scale(error, gain))
    store(attitude.up, scale(up, 1.0 / norm(up)))
    attitude.variance *= 1.0 - gain
