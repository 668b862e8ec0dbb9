"""Closed-form inverse kinematics of a NAO's leg: from the pose of the foot to six joint angles."""

import math
from functools import cache
from typing import NamedTuple

from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.nao import Joint, robot_model
from soccer.vectors import Vector, add, cross, dot, norm, scale

# The index of each leg's first joint.
LEFT_LEG = int(Joint.LEFT_HIP_YAW_PITCH)
RIGHT_LEG = int(Joint.RIGHT_HIP_YAW_PITCH)

YAW_PITCH_AXIS = (0.0, math.sqrt(0.5), -math.sqrt(0.5))  # of the left hip


class Leg(NamedTuple):
    thigh: float  # m from the hip to the knee
    shank: float  # m from the knee to the ankle
    knee_lead: float  # rad by which the thigh points forwards, with every joint at 0
    hip: float  # m sideways, from the middle of the hips to one hip


@cache
def leg_of(robot_type: int) -> Leg:
    """Read the sizes of a leg from a robot type's model."""
    model, knee = robot_model(robot_type), Joint.LEFT_KNEE
    x, _, z = (model.offsets[knee] + model.offsets[knee + 1] + model.anchors[knee]).tolist()
    shank = float(model.anchors[knee, 2] - model.offsets[knee + 2, 2])
    return Leg(math.hypot(x, z), shank, math.atan2(x, -z), float(model.offsets[LEFT_LEG + 1, 1]))


@lean_kernel
def solve_leg(leg: Leg, side: float, ankle: Vector, foot: Vector, torso: Vector, angles: Floats) -> None:
    """Write one leg's six angles. `side` is 1 for the left leg, and -1 for the right.

    `ankle` is the ankle's position from the middle of the hips, in level axes. `foot` and `torso` are attitudes (roll,
    pitch, yaw) in those axes. A point out of reach gives a straight leg that points at it. The ankle's two axes are
    taken to meet, which they miss by 5 mm.
    """
    # Mirror a right leg into a left one. Find the ankle from the hip, and the foot's three axes, in the torso's axes.
    foot = side * foot[0], foot[1], side * foot[2]
    torso = side * torso[0], torso[1], side * torso[2]
    reach = add(_unrotate(torso, (ankle[0], side * ankle[1], ankle[2])), (0.0, -leg.hip, 0.0))
    forward = _unrotate(torso, _rotate(foot, (1.0, 0.0, 0.0)))
    left = _unrotate(torso, _rotate(foot, (0.0, 1.0, 0.0)))
    up = cross(forward, left)

    # The law of cosines gives the knee. The direction of the hip, as seen from the foot, gives the ankle.
    distance = norm(reach)
    bend = _acos((distance**2 - leg.thigh**2 - leg.shank**2) / (2 * leg.thigh * leg.shank))
    knee = leg.knee_lead - bend
    ankle_roll = math.atan2(-dot(reach, left), -dot(reach, up))
    ankle_pitch = math.atan2(leg.thigh * math.sin(bend), leg.shank + leg.thigh * math.cos(bend))
    ankle_pitch -= math.pi / 2 - _acos(dot(reach, forward) / distance)

    # The three pitch joints share one axis, which the hip's first two joints must turn into place.
    axis = _turn_towards(left, up, -ankle_roll)
    hip_roll = _acos(dot(YAW_PITCH_AXIS, axis)) - math.pi / 4
    rolled = (0.0, math.cos(hip_roll), math.sin(hip_roll))
    hip_yaw = math.atan2(dot(YAW_PITCH_AXIS, cross(rolled, axis)), dot(rolled, axis) - dot(YAW_PITCH_AXIS, axis) ** 2)
    hip_forward = _turn_towards((1.0, 0.0, 0.0), cross(YAW_PITCH_AXIS, (1.0, 0.0, 0.0)), hip_yaw)
    foot_pitch = math.atan2(dot(forward, cross(hip_forward, axis)), dot(forward, hip_forward))

    first = LEFT_LEG if side > 0 else RIGHT_LEG
    angles[first] = hip_yaw
    angles[first + 1] = side * hip_roll
    angles[first + 2] = foot_pitch - knee - ankle_pitch  # the hip's pitch
    angles[first + 3] = knee
    angles[first + 4] = ankle_pitch
    angles[first + 5] = side * ankle_roll


@inner
def _acos(cosine: float) -> float:
    return math.acos(min(max(cosine, -1.0), 1.0))


@inner
def _turn_towards(a: Vector, b: Vector, angle: float) -> Vector:
    """Turn the unit vector `a` by `angle` towards `b`, which is at right angles to it."""
    return add(scale(a, math.cos(angle)), scale(b, math.sin(angle)))


@inner
def _turn(a: float, b: float, angle: float) -> tuple[float, float]:
    cos, sin = math.cos(angle), math.sin(angle)
    return a * cos - b * sin, a * sin + b * cos


@inner
def _rotate(attitude: Vector, vector: Vector) -> Vector:
    """Return Rz(yaw) Ry(pitch) Rx(roll) times the vector."""
    y, z = _turn(vector[1], vector[2], attitude[0])
    z, x = _turn(z, vector[0], attitude[1])
    x, y = _turn(x, y, attitude[2])
    return x, y, z


@inner
def _unrotate(attitude: Vector, vector: Vector) -> Vector:
    """Undo `_rotate`."""
    x, y = _turn(vector[0], vector[1], -attitude[2])
    z, x = _turn(vector[2], x, -attitude[1])
    y, z = _turn(y, z, -attitude[0])
    return x, y, z
