"""The linear algebra that the Kalman filters share. It works in place, and allocates no memory."""

import math

from basics.arrays import Floats
from basics.compiled import inner
from soccer.vectors import Vector, column, dot, load, norm, scale, turned


@inner
def invert(matrix: Floats) -> None:
    """Invert a positive definite matrix in place by Gauss-Jordan elimination, which then needs no pivoting."""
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
def rotate_frame(rotation: Floats, turn: Vector) -> None:
    """Rotate a frame by the rotation vector `turn`, which is given in the outer frame: R = exp([turn]x) R."""
    angle = norm(turn)
    if angle > 0.0:
        axis, cos, sin = scale(turn, 1.0 / angle), math.cos(angle), math.sin(angle)
        for index in range(3):
            set_column(rotation, index, turned(column(rotation, index), axis, cos, sin))


@inner
def propagate(covariance: Floats, target: int, keep: float, source: int, factor: float) -> None:
    """Update a covariance, P = F P F^T, for the step x[target] = keep * x[target] + factor * x[source].

    The prediction step of a sparse linear model is a few such calls.
    """
    for k in range(len(covariance)):
        covariance[target, k] = keep * covariance[target, k] + factor * covariance[source, k]
    for k in range(len(covariance)):
        covariance[k, target] = keep * covariance[k, target] + factor * covariance[k, source]


@inner
def reset_variance(covariance: Floats, index: int, variance: float) -> None:
    """Give one state this variance, and make it independent of the others."""
    propagate(covariance, index, 0.0, index, 0.0)
    covariance[index, index] = variance


@inner
def variance_along(covariance: Floats, start: int, direction: Vector) -> float:
    """Return the variance, along `direction`, of the three states that begin at `start`."""
    total = 0.0
    for i in range(3):
        total += direction[i] * dot(direction, load(covariance[start + i], start))
    return total


@inner
def kalman_update(
    state: Floats, covariance: Floats, gain: Floats, start: int, h: Vector, z: float, variance: float
) -> None:
    """Update `state` and `covariance` with one measurement, z = h . state[start:start + 3] + noise.

    `variance` is that of the noise. `gain` is working space, as long as the state.
    """
    innovation_variance = variance + variance_along(covariance, start, h)
    innovation = z - dot(h, load(state, start))
    for i in range(len(state)):
        gain[i] = dot(h, load(covariance[i], start))
    for i in range(len(state)):
        share = gain[i] / innovation_variance
        state[i] += share * innovation
        for j in range(len(state)):
            covariance[i, j] -= share * gain[j]
