"""Offering for a pass: a player leaves its place in the formation a little, for one with an open lane to the ball."""

import math

from basics.arrays import Records
from basics.compiled import inner, lean_kernel
from strategy.navigation.segments import nearest_on_segment

# The places that are tried, in radii along the lane from the ball and across it.
_SHIFTS = ((0.0, 0.5), (0.0, -0.5), (0.0, 1.0), (0.0, -1.0), (-0.7, 0.7), (-0.7, -0.7), (0.7, 0.7), (0.7, -0.7))
_SHIFT_COST = 0.2  # in openness, for leaving by the whole radius
_HEROS_SHARE = 0.2  # of the lane; the Hero itself plays round an opponent in that first part


@lean_kernel
def open_place(
    x: float, y: float, ball_x: float, ball_y: float, opponents: Records, radius: float, lane_width: float
) -> tuple[float, float]:
    """Return the place within `radius` metres of (x, y) that has the most open lane to the ball."""
    distance = math.hypot(x - ball_x, y - ball_y) + 1e-6
    along_x, along_y = radius * (x - ball_x) / distance, radius * (y - ball_y) / distance
    place = x, y
    best = _openness(x, y, ball_x, ball_y, opponents, lane_width)
    for along, across in _SHIFTS:
        to_x = x + along * along_x - across * along_y
        to_y = y + along * along_y + across * along_x
        score = _openness(to_x, to_y, ball_x, ball_y, opponents, lane_width) - _SHIFT_COST * math.hypot(along, across)
        if score > best:
            best, place = score, (to_x, to_y)
    return place


@inner
def _openness(x: float, y: float, ball_x: float, ball_y: float, opponents: Records, lane_width: float) -> float:
    """Return 1 for a free lane from the ball to (x, y), and 0 for one with an opponent in its middle.

    The lane is a cone, since an opponent near the ball has no time to step into it.
    """
    least = 1.0
    for n in range(len(opponents)):
        share, distance = nearest_on_segment(opponents[n].x, opponents[n].y, ball_x, ball_y, x, y)
        if share > _HEROS_SHARE:
            least = min(least, distance / (lane_width * share))
    return least
