"""What a T1 knows of its own body, as a record that kernels read."""

import math

import numpy as np

from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.t1 import JOINT_COUNT, PELVIS

BODY = np.dtype(
    [
        # As the server reports them:
        ("position", float, 3),  # m; of the torso, in the world frame
        ("quaternion", float, 4),  # w, x, y, z
        ("gyro", float, 3),  # rad/s, about the torso's axes
        ("angles", float, JOINT_COUNT),  # rad
        ("speeds", float, JOINT_COUNT),  # rad/s
        # Derived from those:
        ("rotation", float, (3, 3)),  # from the torso's axes to the world's; the last row is "up" in the torso's axes
        ("pelvis", float, 3),  # m, in the world frame; the ground frame has its origin below this point
        ("heading", float),  # rad; of the ground frame
        ("velocity", float, 3),  # m/s; of the pelvis, in the ground frame
        ("posture", int),  # an index into `Posture`
    ],
    align=True,
)

# Below either of these the walk cannot save the robot.
LEAST_UPRIGHT = 0.45  # the cosine of the torso's tilt
LOWEST_PELVIS = 0.22  # m

_UPRIGHT, _FRONT, _BACK, _LEFT, _RIGHT = range(5)  # in the order of `Posture`
_JUMP = 0.3  # m; a robot that moves further between two percepts was put there


@inner
def derive(body: Record, seconds: float) -> None:
    """Fill in the derived fields. The velocity is the move since the last call, `seconds` ago."""
    rotation, pelvis = body.rotation, body.pelvis
    _write_rotation(body.quaternion, rotation)
    # The line through the shoulders keeps its direction however far the torso leans forward or back.
    body.heading = math.atan2(-rotation[0, 1], rotation[1, 1])
    before = pelvis[0], pelvis[1], pelvis[2]
    for axis in range(3):
        pelvis[axis] = body.position[axis] + rotation[axis, 0] * PELVIS[0] + rotation[axis, 2] * PELVIS[2]
    dx, dy, dz = pelvis[0] - before[0], pelvis[1] - before[1], pelvis[2] - before[2]
    rate = 1 / seconds if dx * dx + dy * dy + dz * dz < _JUMP**2 else 0.0
    cos, sin = math.cos(body.heading), math.sin(body.heading)
    body.velocity[0] = rate * (cos * dx + sin * dy)
    body.velocity[1] = rate * (cos * dy - sin * dx)
    body.velocity[2] = rate * dz
    body.posture = _posture_index(body)


@inner
def _posture_index(body: Record) -> int:
    """Return the index into `Posture`. The get-ups from front and back cope with some roll, so those are preferred."""
    forward, left, upright = body.rotation[2, 0], body.rotation[2, 1], body.rotation[2, 2]
    if upright > LEAST_UPRIGHT and body.pelvis[2] > LOWEST_PELVIS:
        return _UPRIGHT
    if abs(left) > 1.5 * abs(forward):
        return _LEFT if left < 0 else _RIGHT
    return _FRONT if forward < 0 else _BACK


@inner
def _write_rotation(quaternion: Floats, rotation: Floats) -> None:
    w, x, y, z = quaternion[0], quaternion[1], quaternion[2], quaternion[3]
    s = 2 / max(w * w + x * x + y * y + z * z, 1e-9)  # the server cuts digits off, so the length is not quite 1
    rotation[0, 0], rotation[0, 1], rotation[0, 2] = 1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)
    rotation[1, 0], rotation[1, 1], rotation[1, 2] = s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)
    rotation[2, 0], rotation[2, 1], rotation[2, 2] = s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)
