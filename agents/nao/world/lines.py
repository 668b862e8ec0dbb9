"""Seen lines have no names, and may be cut by the edge of the view. This finds which line of the field one is."""

import math

import numpy as np

from basics.compiled import inner
from soccer.field import LINES
from soccer.vectors import Vector

_EDGE = math.tan(math.radians(58.5))  # the server cuts lines at 60 degrees, then adds noise
_NEAR = 0.15  # and at 0.1 m in front of the camera


def _directed_lines() -> np.ndarray[tuple[int, int], np.dtype[np.float64]]:
    start, end = np.concatenate((LINES, LINES[:, ::-1])).transpose(1, 0, 2)
    length = np.linalg.norm(end - start, axis=1, keepdims=True)
    return np.hstack((start, (end - start) / length, length))


DIRECTED_LINES = _directed_lines()  # every line both ways: start x and y, unit direction x and y, length
LENGTH = 4


@inner
def is_corner(point: Vector) -> bool:
    """Whether a line's end, in the camera's frame, is its real end rather than a cut."""
    return point[0] > _NEAR and max(abs(point[1]), abs(point[2])) < _EDGE * point[0]


@inner
def miss(line: int, end: int, corner: bool, x: float, y: float) -> float:
    """The squared distance from (x, y) to where a directed line's start (0) or end (1) can be seen."""
    start_x, start_y = DIRECTED_LINES[line, 0], DIRECTED_LINES[line, 1]
    unit_x, unit_y, length = DIRECTED_LINES[line, 2], DIRECTED_LINES[line, 3], DIRECTED_LINES[line, LENGTH]
    along = (x - start_x) * unit_x + (y - start_y) * unit_y
    across = (y - start_y) * unit_x - (x - start_x) * unit_y
    low, high = (end * length, end * length) if corner else (0.0, length)
    beyond = (low - along if along < low else 0.0) + (along - high if along > high else 0.0)
    return float(across * across + beyond * beyond)


@inner
def point_on(line: int, along: float) -> Vector:
    row = DIRECTED_LINES[line]
    return row[0] + along * row[2], row[1] + along * row[3], 0.0


@inner
def nearest_line(first: Vector, first_is_corner: bool, second: Vector, second_is_corner: bool) -> tuple[int, float]:
    """The directed line that best fits two ends in the field's frame, and how far it is from them."""
    best, least = 0, math.inf
    for line in range(len(DIRECTED_LINES)):
        cost = miss(line, 0, first_is_corner, first[0], first[1]) + miss(
            line, 1, second_is_corner, second[0], second[1]
        )
        if cost < least:
            best, least = line, cost
    return best, math.sqrt(least)
