"""From the camera's polar readings to points, and how far those can be trusted."""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner
from comms.simspark.percept import Vision
from soccer.vectors import Vector, add, load, rotate

# What kernels get in a cycle without vision: they take arrays, not None.
BLIND = Vision(np.empty((0, 3)), np.empty(0), np.empty((0, 2, 3)), (), np.empty((0, 5, 3)))

_ANGLE_NOISE = math.radians(0.148)  # the server's for bearings; elevations have a little less
_DISTANCE_NOISE = 0.000965  # per metre
_FARTHEST = 100.0
_ROUNDING = 0.01 / math.sqrt(12)


@inner
def is_seen(polar: Floats) -> bool:
    """False for what is out of view, and for a reading that cannot be true."""
    return bool(0.0 < polar[0] < _FARTHEST and abs(polar[1]) < math.pi and abs(polar[2]) < math.pi)


@inner
def cartesian(polar: Floats) -> Vector:
    """In the camera's frame."""
    flat = polar[0] * math.cos(polar[2])
    return flat * math.cos(polar[1]), flat * math.sin(polar[1]), polar[0] * math.sin(polar[2])


@inner
def from_camera(polar: Floats, position: Floats, rotation: Floats) -> Vector:
    """In the frame that holds the camera's pose. With the head's pose from a `BodyState`: camera to ground."""
    return add(load(position), rotate(rotation, cartesian(polar)))


@inner
def noise(distance: float) -> tuple[float, float]:
    """The variance of a seen point along the line of sight, and across it."""
    return (_DISTANCE_NOISE * distance) ** 2 + _ROUNDING**2, (_ANGLE_NOISE * distance) ** 2
