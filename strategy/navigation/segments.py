"""Line segments, for use inside kernels."""

import math

from basics.compiled import inner


@inner
def nearest_on_segment(x: float, y: float, ax: float, ay: float, bx: float, by: float) -> tuple[float, float]:
    """How far along a to b (0 to 1) the point nearest to (x, y) lies, and the distance to it."""
    dx, dy = bx - ax, by - ay
    share = min(max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy + 1e-18), 0.0), 1.0)
    off_x, off_y = ax + share * dx - x, ay + share * dy - y
    return share, math.sqrt(off_x * off_x + off_y * off_y)
