"""Angles and vectors on the ground, with a row for each robot."""

import math

import numpy as np

from basics.arrays import Floats


def wrapped(angles: Floats) -> Floats:
    """Return the same directions, between -pi and pi."""
    return (angles + math.pi) % math.tau - math.pi


def from_polar(angles: Floats, lengths: Floats | float) -> Floats:
    return np.column_stack([lengths * np.cos(angles), lengths * np.sin(angles)])


def lengths_of(vectors: Floats) -> Floats:
    """Return each vector's length over the ground. A third column is ignored."""
    return np.hypot(vectors[:, 0], vectors[:, 1])


def angles_of(vectors: Floats) -> Floats:
    return np.arctan2(vectors[:, 1], vectors[:, 0])


def turned(vectors: Floats, angles: Floats) -> Floats:
    """Return the x and y of each vector, turned counter-clockwise by its angle."""
    cos = np.cos(angles)
    sin = np.sin(angles)
    return np.column_stack([cos * vectors[:, 0] - sin * vectors[:, 1], sin * vectors[:, 0] + cos * vectors[:, 1]])
