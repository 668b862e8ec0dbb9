"""Offering for a pass: a player leaves its place in the formation a little, for one with an open lane to the ball."""

import math

from basics.arrays import Records
from basics.compiled import inner, lean_kernel
from strategy.navigation.segments import nearest_on_segment

_SHIFTS = ((0.0, 0.5), (0.0, -0.5), (0.0, 1.0), (0.0, -1.0), (-0.7, 0.7), (-0.7, -0.7), (0.7, 0.7), (0.7, -0.7))
_SHIFT_COST = 0.2  # of a lane's width, for leaving by the whole radius


@lean_kernel
def open_place(
    x: float, y: float, ball_x: float, ball_y: float, opponents: Records, radius: float, lane_width: float
) -> tuple[float, float]:
    """The most open place within `radius` of (x, y). Shifts are tried along the lane and across it."""
    distance = math.hypot(x - ball_x, y - ball_y) + 1e-6
    along_x, along_y = radius * (x - ball_x) / distance, radius * (y - ball_y) / distance
    best, place = _openness(x, y, ball_x, ball_y, opponents, lane_width), (x, y)
    for along, across in _SHIFTS:
        to_x, to_y = x + along * along_x - across * along_y, y + along * along_y + across * along_x
        score = _openness(to_x, to_y, ball_x, ball_y, opponents, lane_width) - _SHIFT_COST * math.hypot(along, across)
        if score > best:
            best, place = score, (to_x, to_y)
    return place


@inner
def _openness(x: float, y: float, ball_x: float, ball_y: float, opponents: Records, lane_width: float) -> float:
    """From 0 to 1. The lane is a cone, since an opponent near the ball has no time to step into it."""
    least = 1.0
    for n in range(len(opponents)):
        share, distance = nearest_on_segment(opponents[n].x, opponents[n].y, ball_x, ball_y, x, y)
        if share > 0.2:
            least = min(least, distance / (lane_width * share))
    return least
