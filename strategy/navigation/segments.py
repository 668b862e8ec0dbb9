"""Line segments, for use inside kernels."""

import math

from basics.compiled import inner


@inner
def nearest_on_segment(x: float, y: float, ax: float, ay: float, bx: float, by: float) -> tuple[float, float]:
    """Find the point from a to b that is nearest to (x, y). Return its share of the way, and the distance to it."""
    dx, dy = bx - ax, by - ay
    share = min(max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy + 1e-18), 0.0), 1.0)
    off_x, off_y = ax + share * dx - x, ay + share * dy - y
    return share, math.sqrt(off_x * off_x + off_y * off_y)
