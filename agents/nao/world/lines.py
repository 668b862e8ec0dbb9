"""Seen lines have no names, and may be cut by the edge of the view. This finds which line of the field one is."""

import math

import numpy as np

from basics.arrays import Record, Records
from basics.compiled import inner
from soccer.field import LINES
from soccer.vectors import Vector

_EDGE = math.tan(math.radians(58.5))  # the server cuts lines at 60 degrees, then adds noise
_NEAR = 0.15  # and at 0.1 m in front of the camera


def _directed_lines() -> Records:
    start, end = np.concatenate((LINES, LINES[:, ::-1])).transpose(1, 0, 2)
    length = np.linalg.norm(end - start, axis=1)
    lines = np.zeros(len(start), [(name, np.float64) for name in ("x", "y", "cos", "sin", "length")])
    (lines["x"], lines["y"]), (lines["cos"], lines["sin"]), lines["length"] = start.T, (end - start).T / length, length
    return lines


DIRECTED_LINES = _directed_lines()  # every line both ways: its start, its direction and its length


@inner
def is_corner(point: Vector) -> bool:
    """Whether a line's end, in the camera's frame, is its real end rather than a cut."""
    return point[0] > _NEAR and max(abs(point[1]), abs(point[2])) < _EDGE * point[0]


@inner
def miss(line: Record, end: int, corner: bool, x: float, y: float) -> float:
    """The squared distance from (x, y) to where a directed line's start (0) or end (1) can be seen."""
    along = (x - line.x) * line.cos + (y - line.y) * line.sin
    across = (y - line.y) * line.cos - (x - line.x) * line.sin
    low, high = (end * line.length, end * line.length) if corner else (0.0, line.length)
    beyond = (low - along if along < low else 0.0) + (along - high if along > high else 0.0)
    return float(across * across + beyond * beyond)


@inner
def point_on(line: Record, along: float) -> Vector:
    return line.x + along * line.cos, line.y + along * line.sin, 0.0


@inner
def nearest_line(first: Vector, first_is_corner: bool, second: Vector, second_is_corner: bool) -> tuple[int, float]:
    """The directed line that best fits two ends in the field's frame, and how far it is from them."""
    best, least = 0, math.inf
    for index in range(len(DIRECTED_LINES)):
        line = DIRECTED_LINES[index]
        cost = miss(line, 0, first_is_corner, first[0], first[1])
        if cost < least:
            cost += miss(line, 1, second_is_corner, second[0], second[1])
            if cost < least:
                best, least = index, cost
    return best, math.sqrt(least)
