"""Delaunay triangulation of ball samples, and Gouraud's interpolation over it (Akiyama; ITAndroids 2016, 5.1)."""

import numpy as np
from numpy.typing import ArrayLike

from basics.arrays import Floats, Ints
from basics.compiled import inner, kernel
from basics.errors import UserError
from strategy.navigation.segments import nearest_on_segment

_remembered: dict[bytes, Ints] = {}  # triangles, by the bytes of their samples


def remember_triangles(balls: ArrayLike, triangles: ArrayLike) -> None:
    """Let `triangulate` answer for these samples without scipy, which a packed team does not have."""
    _remembered[np.array(balls, float).tobytes()] = np.array(triangles, np.int64)


def triangulate(balls: Floats) -> Ints:
    """(n, 3) indices into `balls`. A single sample gives one triangle that has shrunk to a point."""
    if len(balls) == 1:
        return np.zeros((1, 3), np.int64)
    if (triangles := _remembered.get(balls.tobytes())) is not None:
        return triangles
    try:
        from scipy.spatial import Delaunay  # here, so that a process that is handed its formations never loads it
    except ModuleNotFoundError:
        raise UserError("A formation's ball positions have changed since the team was packed. Pack it again.") from None
    return np.ascontiguousarray(Delaunay(balls).simplices, np.int64)


@kernel
def interpolate(balls: Floats, triangles: Ints, positions: Floats, x: float, y: float) -> Floats:
    """P = wa Pa + wb Pb + wc Pc, with the barycentric weights of the ball (x, y) in its triangle a, b, c."""
    a, b, c, weight_b, weight_c = _locate(balls, triangles, x, y)
    mixed = np.zeros((positions.shape[1], 2))
    for role in range(positions.shape[1]):
        for axis in range(2):
            at_a, at_b, at_c = positions[a, role, axis], positions[b, role, axis], positions[c, role, axis]
            mixed[role, axis] = at_a + weight_b * (at_b - at_a) + weight_c * (at_c - at_a)
    return mixed


@inner
def _locate(balls: Floats, triangles: Ints, x: float, y: float) -> tuple[int, int, int, float, float]:
    for n in range(len(triangles)):
        a, b, c = triangles[n, 0], triangles[n, 1], triangles[n, 2]
        bx, by = balls[b, 0] - balls[a, 0], balls[b, 1] - balls[a, 1]
        cx, cy = balls[c, 0] - balls[a, 0], balls[c, 1] - balls[a, 1]
        px, py = x - balls[a, 0], y - balls[a, 1]
        area = bx * cy - by * cx
        if abs(area) > 1e-12:
            weight_b, weight_c = (px * cy - py * cx) / area, (bx * py - by * px) / area
            if weight_b >= 0 and weight_c >= 0 and weight_b + weight_c <= 1:
                return a, b, c, weight_b, weight_c
    return _nearest_edge(balls, triangles, x, y)


@inner
def _nearest_edge(balls: Floats, triangles: Ints, x: float, y: float) -> tuple[int, int, int, float, float]:
    """Outside the hull the ball counts as at the hull's nearest point, which moves continuously with it."""
    least, start, end, along = np.inf, triangles[0, 0], triangles[0, 0], 0.0
    for n in range(len(triangles)):
        for corner in range(3):
            a, b = triangles[n, corner], triangles[n, (corner + 1) % 3]
            share, distance = nearest_on_segment(x, y, balls[a, 0], balls[a, 1], balls[b, 0], balls[b, 1])
            if distance < least:
                least, start, end, along = distance, a, b, share
    return start, end, end, along, 0.0
