"""Three-dimensional vectors for use inside kernels. They are tuples, which need no memory to be allocated."""

import math
from typing import TypeAlias

from basics.arrays import Floats
from basics.compiled import inner

Vector: TypeAlias = tuple[float, float, float]


@inner
def load(array: Floats, start: int = 0) -> Vector:
    """Read three numbers of an array as a vector."""
    return array[start], array[start + 1], array[start + 2]


@inner
def store(array: Floats, vector: Vector, start: int = 0) -> None:
    array[start], array[start + 1], array[start + 2] = vector


@inner
def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@inner
def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inner
def scale(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def inner_product(a: Floats, b: Floats) -> float:
    """Return the dot product of two arrays of any length."""
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@inner
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inner
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@inner
def turned(a: Vector, axis: Vector, cos: float, sin: float) -> Vector:
    """Rotate `a` about the unit vector `axis`, by the angle that has this cosine and sine.

    This is Rodrigues' formula: a cos + (axis x a) sin + axis (axis . a) (1 - cos).
    """
    return add(add(scale(a, cos), scale(cross(axis, a), sin)), scale(axis, dot(axis, a) * (1.0 - cos)))


@inner
def column(matrix: Floats, index: int) -> Vector:
    """Return a column of a matrix. For a body's rotation matrix, that is one of its axes in the outer frame."""
    return matrix[0, index], matrix[1, index], matrix[2, index]


@inner
def rotate(matrix: Floats, a: Vector) -> Vector:
    """Return R a, which converts `a` from a body's frame to the outer frame."""
    return (
        matrix[0, 0] * a[0] + matrix[0, 1] * a[1] + matrix[0, 2] * a[2],
        matrix[1, 0] * a[0] + matrix[1, 1] * a[1] + matrix[1, 2] * a[2],
        matrix[2, 0] * a[0] + matrix[2, 1] * a[1] + matrix[2, 2] * a[2],
    )


@inner
def unrotate(matrix: Floats, a: Vector) -> Vector:
    """Return R^T a, which converts `a` from the outer frame to a body's frame."""
    return dot(column(matrix, 0), a), dot(column(matrix, 1), a), dot(column(matrix, 2), a)
