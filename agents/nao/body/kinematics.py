"""Forward kinematics for every type of NAO: from joint angles to the position and rotation of each part."""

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
        ("pivot", np.float64, 3),  # m; where the part's joint is in the parent's frame
        ("anchor", np.float64, 3),  # m; where that joint is in the part's own frame
        ("axis", np.float64, 3),  # of that joint
        ("mass_share", np.float64),  # of the whole robot's mass
        # Every shape is a box with these half edges, grown by this radius. So a sphere is a box of size 0.
        ("half_box", np.float64, 3),
        ("radius", np.float64),
    ]
)


@cache
def skeleton(model: RobotModel) -> Records:
    """Return one record for each part. A type without toes gets weightless ones at the centres of its feet."""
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
        if shape == "box":
            part["half_box"] = size / 2
        else:  # a capsule along z; a sphere is one of length 0
            part["half_box"] = 0.0, 0.0, size[1] / 2
            part["radius"] = size[0]
    return parts


@inner
def forward_kinematics(parts: Records, joints: Floats, positions: Floats, rotations: Floats) -> None:
    """Write every part's position p and rotation R, in the torso's frame.

    R = R_parent Rot(axis, angle)
    p = p_parent + R_parent pivot - R anchor
    """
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
    """Turn every part from the torso's axes to level ones, by the shortest rotation that takes `up` to z.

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
    """Return the z of the body's lowest point, or 0 if that is higher."""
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
