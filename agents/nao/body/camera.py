"""Converts the camera's readings to points, and says how noisy they are.

A reading is polar: a distance in metres, then a bearing and an elevation in radians.
"""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner
from comms.simspark.percept import Vision
from soccer.vectors import Vector, add, load, rotate

# A view with nothing in it. Kernels get it in a cycle without vision, because they take arrays and not None.
BLIND = Vision(np.empty((0, 3)), np.empty(0), np.empty((0, 2, 3)), (), np.empty((0, 5, 3)))

# The server's noise, as standard deviations.
_ANGLE_NOISE = math.radians(0.148)  # of a bearing; elevations have a little less
_DISTANCE_NOISE = 0.000965  # m for each metre of distance
_ROUNDING_NOISE = 0.01 / math.sqrt(12)  # m, from rounding distances to centimetres

_MAX_DISTANCE = 100.0  # m; a reading beyond this cannot be true


@inner
def is_seen(polar: Floats) -> bool:
    """Return False for a point that is out of view (NaN), and for a reading that cannot be true."""
    return bool(0.0 < polar[0] < _MAX_DISTANCE and abs(polar[1]) < math.pi and abs(polar[2]) < math.pi)


@inner
def cartesian(polar: Floats) -> Vector:
    """Return the point in the camera's frame: x along the view, y left and z up."""
    flat = polar[0] * math.cos(polar[2])
    return flat * math.cos(polar[1]), flat * math.sin(polar[1]), polar[0] * math.sin(polar[2])


@inner
def from_camera(polar: Floats, position: Floats, rotation: Floats) -> Vector:
    """Return the point in the frame in which the camera has this `position` and `rotation`.

    With the head's pose from a `BodyState`, this is the camera-to-ground transform.
    """
    return add(load(position), rotate(rotation, cartesian(polar)))


@inner
def noise(distance: float) -> tuple[float, float]:
    """Return the variance in m^2 of a point seen at this distance: along the line of sight, and across it."""
    return (_DISTANCE_NOISE * distance) ** 2 + _ROUNDING_NOISE**2, (_ANGLE_NOISE * distance) ** 2
