"""Estimates which way is up, as a unit vector in the torso's axes, with a Kalman filter.

The filter integrates the gyro, which has no noise in the simulator. The gyro misses two things: cycles whose percepts
never arrived, and a beam, in which the server sets the robot upright without turning it. So the accelerometer, a flat
foot and the camera correct the estimate, and a sense that keeps contradicting it replaces it.
"""

import math

import numpy as np

from agents.nao.body.camera import cartesian, is_seen, noise
from basics.arrays import Floats, Record, Records
from basics.compiled import inner
from comms.simspark.percept import FOOT_LOAD
from soccer.field import CYCLE, GRAVITY
from soccer.nao import HEAD, LEFT_FOOT, RIGHT_FOOT
from soccer.vectors import Vector, add, column, cross, dot, load, norm, rotate, scale, store, subtract

ATTITUDE = np.dtype(
    [
        ("up", np.float64, 3),  # the estimate
        ("variance", np.float64),  # of the tilt, in rad^2
        ("contradictions", np.int64),  # measurements in a row that fell outside the gate
        ("gyro", np.float64, 3),  # the last reading, in rad/s
        ("acceleration", np.float64, 3),  # the last reading, in m/s^2
        ("still_cycles", np.int64),  # for how long the torso has been at rest
    ]
)

# Process noise.
_DRIFT_VARIANCE = 2e-5**2  # rad^2 per cycle
_UNSEEN_SPIN_CHANGE = 0.5  # rad/s by which the angular velocity may change in a missed cycle
_BEAM_VARIANCE = math.radians(1.0) ** 2

# Measurement noise, in rad^2.
_FOOT_VARIANCE = math.radians(2.0) ** 2
_RESTING_VARIANCE = math.radians(0.3) ** 2
_NECK_VARIANCE = math.radians(0.15) ** 2  # joints give a little under load
_MAX_VISION_VARIANCE = math.radians(1.5) ** 2  # a view that is less exact than this is ignored

_GATE = 3.5**2  # a measurement more than 3.5 standard deviations off contradicts the estimate
_MAX_CONTRADICTIONS = 3  # at this many, the measurement replaces the estimate
_SOLE_MARGIN = 0.012  # m; the server rounds contact points to 0.01
_MIN_LOAD = 10.0  # N on a foot, for it to count as standing
_FLAG_COUNT = 4  # the first four landmarks are the corner flags, which lie on the ground


@inner
def turn_by_gyro(a: Vector, gyro: Vector, cycles: int) -> Vector:
    """Take a direction that is fixed in the world, in the torso's axes, and return it `cycles` later.

    The simulator turns a body by the normalised quaternion (1, u), with u = h w / 2 for the cycle h and the angular
    velocity w. Undoing that adds 2 (u x (u x a) - u x a) / (1 + u . u) to the vector.
    """
    u = scale(gyro, CYCLE / 2)
    for _ in range(int(cycles)):
        across = cross(u, a)
        a = add(a, scale(subtract(cross(u, across), across), 2.0 / (1.0 + dot(u, u))))
    return a


@inner
def follow_gyro(attitude: Record, gyro: Vector, cycles: int) -> None:
    """Run the prediction step. Missed cycles are bridged with the mean of the readings before and after."""
    missed = cycles - 1
    up = turn_by_gyro(load(attitude.up), scale(add(gyro, load(attitude.gyro)), 0.5), missed)
    up = turn_by_gyro(up, gyro, 1)
    store(attitude.up, scale(up, 1.0 / norm(up)))
    store(attitude.gyro, gyro)
    attitude.variance += _DRIFT_VARIANCE + (_UNSEEN_SPIN_CHANGE * CYCLE * missed) ** 2


@inner
def allow_for_beam(attitude: Record) -> None:
    """Widen the variance, because the server may just have set the robot upright."""
    attitude.variance = max(attitude.variance, _BEAM_VARIANCE)


@inner
def correct_by_gravity(attitude: Record, acceleration: Vector) -> None:
    """Correct the estimate by the accelerometer, which shows the vertical only while the torso is at rest."""
    size = norm(acceleration)
    jerk = norm(subtract(acceleration, load(attitude.acceleration)))
    # At rest, the torso turns by under 0.02 rad/s, and the accelerometer reads a steady 1 g.
    still = norm(load(attitude.gyro)) < 0.02 and abs(size - GRAVITY) < 0.03 and jerk < 0.02
    store(attitude.acceleration, acceleration)
    attitude.still_cycles = attitude.still_cycles + 1 if still else 0
    if attitude.still_cycles >= 3:
        _correct(attitude, scale(acceleration, 1.0 / size), _RESTING_VARIANCE, 1)


@inner
def correct_by_flat_foot(attitude: Record, parts: Records, feet: Floats, rotations: Floats) -> None:
    """Correct the estimate by each sole that lies flat on the ground.

    A sole lies flat if its centre of pressure is clear of its edges. `feet` holds the force sensors' readings, and
    `rotations` the parts' rotations in the torso's frame.
    """
    for sensor in range(2):
        foot = LEFT_FOOT if sensor == 0 else RIGHT_FOOT
        half = parts[foot].half_box
        inside = abs(feet[sensor, 0]) < half[0] - _SOLE_MARGIN and abs(feet[sensor, 1]) < half[1] - _SOLE_MARGIN
        if inside and feet[sensor, FOOT_LOAD] > _MIN_LOAD:
            _correct(attitude, column(rotations[foot], 2), _FOOT_VARIANCE, 1)


@inner
def correct_by_seen_ground(attitude: Record, landmarks: Floats, lines: Floats, rotations: Floats) -> None:
    """Correct the estimate by the plane in which the seen flags and lines lie.

    Each point q of the ground, in the camera's frame, has m . q = -1, where m is the vertical divided by the camera's
    height. Weighted least squares gives m = -A^-1 b, with A = sum w q q^T and b = sum w q. The vertical's variance
    comes from A^-1.
    """
    a_x = a_y = a_z = b = (0.0, 0.0, 0.0)  # the three rows of A, and b
    weights, count = 0.0, 0
    for index in range(_FLAG_COUNT + 2 * len(lines)):
        polar = landmarks[index] if index < _FLAG_COUNT else lines[(index - _FLAG_COUNT) // 2, index % 2]
        if is_seen(polar):
            along, across = noise(polar[0])
            q, weight = cartesian(polar), 1.0 / (across + along / (1.0 + polar[0] ** 2))
            wq = scale(q, weight)
            a_x = add(a_x, scale(wq, q[0]))
            a_y = add(a_y, scale(wq, q[1]))
            a_z = add(a_z, scale(wq, q[2]))
            b = add(b, wq)
            weights += weight
            count += 1
    i_x, i_y, i_z = cross(a_y, a_z), cross(a_z, a_x), cross(a_x, a_y)  # the rows of A^-1 det A
    determinant = dot(a_x, i_x)
    if count < 4 or not determinant > 0.0:
        return
    m = scale((dot(i_x, b), dot(i_y, b), dot(i_z, b)), -1.0 / determinant)
    up = scale(m, 1.0 / norm(m))
    # The trace of A^-1, less its part along the vertical, leaves the variance of the tilt.
    variance = (i_x[0] + i_y[1] + i_z[2] - dot(up, (dot(i_x, up), dot(i_y, up), dot(i_z, up)))) / determinant
    misfit = (weights + dot(m, b)) / dot(m, m)  # the weighted sum of the points' squared distances from the plane
    if 0.0 < variance < _MAX_VISION_VARIANCE and misfit < 4.0 * count:
        up = rotate(rotations[HEAD], up)
        if dot(up, load(attitude.up)) > -0.5:  # a head that hits the ground sinks into it, and sees it from below
            _correct(attitude, up, variance + _NECK_VARIANCE, _MAX_CONTRADICTIONS)


@inner
def _correct(attitude: Record, measured: Vector, variance: float, votes: int) -> None:
    """Run one Kalman update with a measured vertical.

    A measurement outside the gate is dropped, and counts as `votes` contradictions. Once there are enough of them, it
    is believed instead.
    """
    error = subtract(measured, load(attitude.up))
    if dot(error, error) > _GATE * (attitude.variance + variance):
        attitude.contradictions += votes
        if attitude.contradictions < _MAX_CONTRADICTIONS:
            return
        attitude.variance = 1e3  # forget the estimate
    attitude.contradictions = 0
    gain = attitude.variance / (attitude.variance + variance)
    up = add(load(attitude.up), scale(error, gain))
    store(attitude.up, scale(up, 1.0 / norm(up)))
    attitude.variance *= 1.0 - gain
