"""Finds limbs that pass through their own robot. The physics lets them, and the referee freezes them for it."""

from itertools import combinations, pairwise

import numpy as np

from basics.arrays import Record, Records
from basics.compiled import inner
from soccer.nao import LEFT_TOE, PART_COUNT, RIGHT_TOE, TORSO
from soccer.vectors import Vector, column, cross, dot, load, subtract

TOLERANCE = 0.04  # m by which two parts may overlap

# The left arm, the right arm, the left leg and the right leg, as indices of `soccer.nao`.
_LIMB_PARTS = ((3, 4, 5, 6), (7, 8, 9, 10), (*range(11, 17), LEFT_TOE), (*range(17, 23), RIGHT_TOE))
LIMB_JOINTS = tuple([part - 1 for part in parts] for parts in _LIMB_PARTS)

# For each part, the bit of the limb that it belongs to, or 0.
_LIMB_BITS = np.array(
    [sum(1 << limb for limb, parts in enumerate(_LIMB_PARTS) if part in parts) for part in range(PART_COUNT)]
)

# Only the parts that are boxes are tested. Neighbours in a chain from the torso to a toe may overlap freely.
_ARM_BOXES = (4, 6, 8, 10)
_LEG_BOXES = ((TORSO, 13, 14, 16, LEFT_TOE), (TORSO, 19, 20, 22, RIGHT_TOE))
_EXEMPT = {pair for leg in _LEG_BOXES for pair in pairwise(leg)}
_BOXES = sorted({*_ARM_BOXES, *_LEG_BOXES[0], *_LEG_BOXES[1]})
_PAIRS = np.array([pair for pair in combinations(_BOXES, 2) if pair not in _EXEMPT])


@inner
def colliding_limbs(bodies: Records, torso: int, part_count: int) -> int:
    """Return a bit for each limb of `LIMB_JOINTS` that is too deep inside another part of the robot."""
    limbs = 0
    for index in range(len(_PAIRS)):
        first, second = _PAIRS[index, 0], _PAIRS[index, 1]
        if second < part_count and _overlap(bodies[torso + first], bodies[torso + second]):
            limbs |= _LIMB_BITS[first] | _LIMB_BITS[second]
    return limbs


@inner
def _overlap(a: Record, b: Record) -> bool:
    """Return whether two boxes overlap by more than the tolerance, by the separating axis test.

    As on SimSpark, the axes across two edges are not normalised, so parallel edges always separate the boxes.
    """
    gap = subtract(load(b.position), load(a.position))
    if dot(gap, gap) > (a.reach + b.reach - TOLERANCE) ** 2:
        return False
    for i in range(3):
        if _separates(column(a.rotation, i), gap, a, b) or _separates(column(b.rotation, i), gap, a, b):
            return False
    for i in range(3):
        for j in range(3):
            if _separates(cross(column(a.rotation, i), column(b.rotation, j)), gap, a, b):
                return False
    return True


@inner
def _separates(axis: Vector, gap: Vector, a: Record, b: Record) -> bool:
    """Return whether |gap . axis| + tolerance exceeds the sum of both boxes' half extents along the axis."""
    widths = 0.0
    for k in range(3):
        widths += a.size[k] * abs(dot(column(a.rotation, k), axis)) + b.size[k] * abs(dot(column(b.rotation, k), axis))
    return abs(dot(gap, axis)) + TOLERANCE > widths / 2
