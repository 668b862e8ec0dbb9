"""Poses on the ground for use inside kernels: tuples of x, y and heading. Headings are not wrapped unless asked."""

import math

from basics.compiled import inner
from soccer.vectors import Vector, add, scale, subtract


@inner
def about_vertical(a: Vector, angle: float) -> Vector:
    """`a` with its x and y turned counter-clockwise."""
    cos, sin = math.cos(angle), math.sin(angle)
    return cos * a[0] - sin * a[1], sin * a[0] + cos * a[1], a[2]


@inner
def compose(pose: Vector, step: Vector) -> Vector:
    """`pose` after a step that is given in its own frame."""
    return add(pose, about_vertical(step, pose[2]))


@inner
def relative(pose: Vector, origin: Vector) -> Vector:
    """The step from `origin` to `pose`."""
    return about_vertical(subtract(pose, origin), -origin[2])


@inner
def between(a: Vector, b: Vector, share: float) -> Vector:
    return add(a, scale(subtract(b, a), share))


@inner
def wrapped(pose: Vector) -> Vector:
    """The same pose with its heading in [-pi, pi)."""
    return pose[0], pose[1], pose[2] - math.tau * math.floor(pose[2] / math.tau + 0.5)
