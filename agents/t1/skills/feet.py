"""Where a T1's feet are, from its joints' angles."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.poses import about_vertical
from soccer.t1 import ANKLE_PITCH, ANKLE_ROLL, HIP_PITCH, HIP_ROLL, HIP_YAW, KNEE, LEFT_LEG, RIGHT_LEG, WAIST
from soccer.vectors import Vector

# The lengths of the server's model, in metres.
_TOE = (0.1215, 0.0, -0.015)  # The middle of the foot's front face, from the ankle's roll joint.
_ANKLE = 0.012  # From the ankle's pitch joint down to its roll joint.
_SHANK = 0.28
_KNEE = (-0.014, 0.0, -0.215854)  # From the hip's roll joint.
_HIP_DROP = 0.02  # From the hip's pitch joint down to its roll joint.
_HIP_ASIDE = 0.106


@inner
def toe_of(body: Record, side: float, seconds: float) -> tuple[Vector, Vector]:
    """Return the place of a toe in the ground frame, and the unit vector along its foot. The left `side` is 1.

    The leg's joints are taken to turn on for so many `seconds`.
    """
    first = LEFT_LEG if side > 0 else RIGHT_LEG
    toe = _TOE
    axis = (1.0, 0.0, 0.0)
    for joint in (ANKLE_ROLL, ANKLE_PITCH, KNEE, HIP_YAW, HIP_ROLL, HIP_PITCH):
        angle = body.angles[first + joint] + seconds * body.speeds[first + joint]
        toe = _to_parent(joint, side, _turned(joint, toe, angle))
        axis = _turned(joint, axis, angle)
    toe = _to_ground(body, about_vertical(toe, body.angles[WAIST]))
    return (toe[0], toe[1], toe[2] + body.pelvis[2]), _to_ground(body, about_vertical(axis, body.angles[WAIST]))


@inner
def _turned(joint: int, vector: Vector, angle: float) -> Vector:
    x, y, z = vector
    cos, sin = math.cos(angle), math.sin(angle)
    if joint == HIP_YAW:
        return cos * x - sin * y, sin * x + cos * y, z
    if joint in (HIP_ROLL, ANKLE_ROLL):
        return x, cos * y - sin * z, sin * y + cos * z
    return cos * x + sin * z, y, cos * z - sin * x


@inner
def _to_parent(joint: int, side: float, point: Vector) -> Vector:
    """Measure a point from the next joint up the leg. The hip's yaw axis passes through its roll joint."""
    x, y, z = point
    if joint == ANKLE_ROLL:
        return x, y, z - _ANKLE
    if joint == ANKLE_PITCH:
        return x, y, z - _SHANK
    if joint == KNEE:
        return x + _KNEE[0], y, z + _KNEE[2]
    if joint == HIP_ROLL:
        return x, y, z - _HIP_DROP
    if joint == HIP_PITCH:
        return x, y + side * _HIP_ASIDE, z
    return point


@inner
def _to_ground(body: Record, vector: Vector) -> Vector:
    """Turn a vector from the torso's axes to those of the ground frame."""
    rows = body.rotation
    x, y, z = vector
    on_field = (
        rows[0, 0] * x + rows[0, 1] * y + rows[0, 2] * z,
        rows[1, 0] * x + rows[1, 1] * y + rows[1, 2] * z,
        rows[2, 0] * x + rows[2, 1] * y + rows[2, 2] * z,
    )
    return about_vertical(on_field, -body.heading)
