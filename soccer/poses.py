"""Poses on the ground for use inside kernels, as tuples of x, y (m) and heading (rad). Only `wrapped` wraps angles."""

import math

from basics.compiled import inner
from soccer.vectors import Vector, add, scale, subtract


@inner
def about_vertical(a: Vector, angle: float) -> Vector:
    """Rotate the x and y of `a` counter-clockwise by `angle`, and keep its third number."""
    cos, sin = math.cos(angle), math.sin(angle)
    return cos * a[0] - sin * a[1], sin * a[0] + cos * a[1], a[2]


@inner
def compose(pose: Vector, step: Vector) -> Vector:
    """Return the pose that is reached from `pose` by a step that is given in its own frame."""
    return add(pose, about_vertical(step, pose[2]))


@inner
def relative(pose: Vector, origin: Vector) -> Vector:
    """Return the step from `origin` to `pose`, in the frame of `origin`. This is the inverse of `compose`."""
    return about_vertical(subtract(pose, origin), -origin[2])


@inner
def between(a: Vector, b: Vector, share: float) -> Vector:
    """Interpolate linearly from `a`, at a share of 0, to `b`, at a share of 1."""
    return add(a, scale(subtract(b, a), share))


@inner
def wrapped(pose: Vector) -> Vector:
    """Return the same pose with its heading in [-pi, pi)."""
    return pose[0], pose[1], pose[2] - math.tau * math.floor(pose[2] / math.tau + 0.5)
