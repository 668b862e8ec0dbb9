"""The little linear algebra that the filters share, in place and without allocation."""

import math

from basics.arrays import Floats
from basics.compiled import inner
from soccer.vectors import Vector, column, dot, load, norm, scale, turned


@inner
def invert(matrix: Floats) -> None:
    """Gauss-Jordan elimination. The matrix is positive definite, so no pivot needs choosing."""
    for pivot in range(len(matrix)):
        inverse = 1.0 / matrix[pivot, pivot]
        matrix[pivot, pivot] = 1.0
        for j in range(len(matrix)):
            matrix[pivot, j] *= inverse
        for i in range(len(matrix)):
            if i != pivot:
                factor, matrix[i, pivot] = matrix[i, pivot], 0.0
                for j in range(len(matrix)):
                    matrix[i, j] -= factor * matrix[pivot, j]


@inner
def copy(source: Floats, target: Floats) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def clear(matrix: Floats) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = 0.0


@inner
def set_column(matrix: Floats, index: int, vector: Vector) -> None:
    matrix[0, index], matrix[1, index], matrix[2, index] = vector


@inner
def twist(rotation: Floats, turn: Vector) -> None:
    """R = exp([turn]x) R: turn a frame about an axis given in the outer frame."""
    angle = norm(turn)
    if angle > 0.0:
        axis, cos, sin = scale(turn, 1.0 / angle), math.cos(angle), math.sin(angle)
        for index in range(3):
            set_column(rotation, index, turned(column(rotation, index), axis, cos, sin))


@inner
def mix(covariance: Floats, target: int, keep: float, source: int, factor: float) -> None:
    """P = F P F' for the step x[target] = keep x[target] + factor x[source]. Any linear model is a few of these."""
    for k in range(len(covariance)):
        covariance[target, k] = keep * covariance[target, k] + factor * covariance[source, k]
    for k in range(len(covariance)):
        covariance[k, target] = keep * covariance[k, target] + factor * covariance[k, source]


@inner
def forget(covariance: Floats, index: int, variance: float) -> None:
    """Make one state independent of the others, with this variance."""
    mix(covariance, index, 0.0, index, 0.0)
    covariance[index, index] = variance


@inner
def spread_along(covariance: Floats, start: int, direction: Vector) -> float:
    """The variance along `direction` of the three states from `start`."""
    total = 0.0
    for i in range(3):
        total += direction[i] * dot(direction, load(covariance[start + i], start))
    return total


@inner
def observe(state: Floats, covariance: Floats, gain: Floats, start: int, h: Vector, z: float, variance: float) -> None:
    """The Kalman update for the scalar z = h . x[start:start + 3] + noise. `gain` is scratch."""
    total = variance + spread_along(covariance, start, h)
    error = z - dot(h, load(state, start))
    for i in range(len(state)):
        gain[i] = dot(h, load(covariance[i], start))
    for i in range(len(state)):
        share = gain[i] / total
        state[i] += share * error
        for j in range(len(state)):
            covariance[i, j] -= share * gain[j]
