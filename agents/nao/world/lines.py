"""Matches a seen line to one of the field's lines.

The server does not name the lines that a robot sees, and cuts them off at the edge of the view. So an end of a seen
line is either a corner, where the line really ends, or a cut, which can lie anywhere along the line.
"""

import math

import numpy as np

from basics.arrays import Record, Records
from basics.compiled import inner
from soccer.field import LINES
from soccer.vectors import Vector

_EDGE = math.tan(math.radians(58.5))  # the server cuts lines at 60 degrees from the view's axis, then adds noise
_NEAR = 0.15  # m; it also cuts them at 0.1 m in front of the camera


def _directed_lines() -> Records:
    start, end = np.concatenate((LINES, LINES[:, ::-1])).transpose(1, 0, 2)
    length = np.linalg.norm(end - start, axis=1)
    lines = np.zeros(len(start), [(name, np.float64) for name in ("x", "y", "cos", "sin", "length")])
    lines["x"], lines["y"] = start.T
    lines["cos"], lines["sin"] = (end - start).T / length
    lines["length"] = length
    return lines


# Every line of the field twice, once in each direction: its start, its direction and its length.
DIRECTED_LINES = _directed_lines()


@inner
def is_well_in_view(point: Vector) -> bool:
    """Return whether a point in the camera's frame is clear of the view's edges.

    An end of a line for which this holds is a corner, and not a cut.
    """
    return point[0] > _NEAR and max(abs(point[1]), abs(point[2])) < _EDGE * point[0]


@inner
def squared_miss(line: Record, end: int, corner: bool, x: float, y: float) -> float:
    """Return the squared distance from (x, y) to where an end of a directed line can be seen.

    `end` is 0 for the line's start and 1 for its end. A corner must be at that very point, and a cut anywhere on the
    line.
    """
    along = (x - line.x) * line.cos + (y - line.y) * line.sin
    across = (y - line.y) * line.cos - (x - line.x) * line.sin
    low, high = (end * line.length, end * line.length) if corner else (0.0, line.length)
    beyond = (low - along if along < low else 0.0) + (along - high if along > high else 0.0)
    return float(across * across + beyond * beyond)


@inner
def point_on(line: Record, along: float) -> Vector:
    """Return the point of a directed line that lies `along` metres from its start."""
    return line.x + along * line.cos, line.y + along * line.sin, 0.0


@inner
def nearest_line(first: Vector, first_is_corner: bool, second: Vector, second_is_corner: bool) -> tuple[int, float]:
    """Return the index of the directed line that best fits two ends on the field, and its miss in metres."""
    best, least = 0, math.inf
    for index in range(len(DIRECTED_LINES)):
        line = DIRECTED_LINES[index]
        cost = squared_miss(line, 0, first_is_corner, first[0], first[1])
        if cost < least:
            cost += squared_miss(line, 1, second_is_corner, second[0], second[1])
            if cost < least:
                best, least = index, cost
    return best, math.sqrt(least)
