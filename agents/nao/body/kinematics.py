"""Forward kinematics, for every robot type."""

import math
from functools import cache

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import inner
from soccer.nao import PART_COUNT, RobotModel
from soccer.vectors import Vector, add, load, rotate, scale, store, subtract, turned

_PART = np.dtype(
    [
        ("parent", np.int64),
        ("pivot", np.float64, 3),  # the joint, in the parent's frame
        ("anchor", np.float64, 3),  # the joint, in the part's frame
        ("axis", np.float64, 3),
        ("mass_share", np.float64),
        ("half_box", np.float64, 3),  # every shape is a box with rounded edges
        ("radius", np.float64),
    ]
)


@cache
def skeleton(model: RobotModel) -> Records:
    """One record per part. A type without toes gets weightless ones at the centres of its feet."""
    parts = np.zeros(PART_COUNT, _PART)
    count = len(model.names)
    parts["parent"][-2:] = model.names.index("lfoot"), model.names.index("rfoot")
    parts["parent"][:count] = model.parents
    parts["pivot"][1:count] = model.offsets[1:] + model.anchors
    parts["anchor"][1:count] = model.anchors
    parts["axis"][:, 2] = 1.0
    parts["axis"][1:count] = model.axes
    parts["mass_share"][:count] = model.masses / model.masses.sum()
    for part, shape, size in zip(parts, model.shapes, model.sizes, strict=False):
        part["half_box"], part["radius"] = (size / 2, 0.0) if shape == "box" else ((0.0, 0.0, size[1] / 2), size[0])
    return parts


@inner
def forward_kinematics(parts: Records, joints: Floats, positions: Floats, rotations: Floats) -> None:
    """Every part in the torso's frame: R = R_parent Rot(axis, angle), p = p_parent + R_parent pivot - R anchor."""
    for row in range(3):
        positions[0, row] = 0.0
        for column in range(3):
            rotations[0, row, column] = 1.0 if row == column else 0.0
    for index in range(1, PART_COUNT):
        part = parts[index]
        parent, own = rotations[part.parent], rotations[index]
        cos, sin = math.cos(joints[index - 1]), math.sin(joints[index - 1])
        for row in range(3):
            store(own[row], turned(load(parent[row]), load(part.axis), cos, -sin))
        joint = add(load(positions[part.parent]), rotate(parent, load(part.pivot)))
        store(positions[index], subtract(joint, rotate(own, load(part.anchor))))


@inner
def level(up: Vector, positions: Floats, rotations: Floats) -> None:
    """Turn every part from the torso's axes to the ground frame's, by the shortest rotation that takes `up` to z.

    That rotation also gives a lying robot a heading: the one that it will have after getting up.
    """
    sin = math.sqrt(up[0] * up[0] + up[1] * up[1])
    axis = (up[1] / sin, -up[0] / sin, 0.0) if sin > 1e-12 else (0.0, 1.0, 0.0)
    for index in range(PART_COUNT):
        store(positions[index], turned(load(positions[index]), axis, up[2], sin))
        for column in range(3):
            store(rotations[index, :, column], turned(load(rotations[index, :, column]), axis, up[2], sin))


@inner
def lowest_point(parts: Records, positions: Floats, rotations: Floats) -> float:
    lowest = 0.0
    for index in range(PART_COUNT):
        reach = parts[index].radius
        for axis in range(3):
            reach += abs(rotations[index, 2, axis]) * parts[index].half_box[axis]
        lowest = min(lowest, positions[index, 2] - reach)
    return lowest


@inner
def centre_of_mass(parts: Records, positions: Floats) -> Vector:
    centre = (0.0, 0.0, 0.0)
    for index in range(PART_COUNT):
        centre = add(centre, scale(load(positions[index]), parts[index].mass_share))
    return centre
