"""The 3D linear inverted pendulum of Kajita et al., solved in closed form for one step.

For a centre of mass x at the constant height z, the zero-moment point (ZMP) is at x - (z / g) x''.
"""

import math

from basics.compiled import inner, lean_kernel
from soccer.field import GRAVITY


@lean_kernel
def centre_of_mass(
    start: float, support: float, end: float, arrive: float, leave: float, duration: float, height: float, time: float
) -> float:
    """Return one coordinate, at `time`, of a centre of mass that goes from `start` to `end` in `duration` seconds.

    The ZMP moves from `start` to `support` until the time `arrive`, rests there during single support, and moves on
    to `end` from the time `leave`. A change of its slope by m at the time k adds m (t - k - sinh(w (t - k)) / w) to a
    particular solution, with w^2 = g / z. A multiple of sinh(w t) then makes the path finish at `end`.
    """
    w = math.sqrt(GRAVITY / height)
    slope_in = (support - start) / arrive
    slope_out = (end - support) / (duration - leave)
    now = start + slope_in * (time - _ramp_response(time - arrive, w)) + slope_out * _ramp_response(time - leave, w)
    at_end = (
        start
        + slope_in * (duration - _ramp_response(duration - arrive, w))
        + slope_out * _ramp_response(duration - leave, w)
    )
    return now + (end - at_end) * math.sinh(w * time) / math.sinh(w * duration)


@inner
def _ramp_response(since: float, w: float) -> float:
    """Return how far the centre of mass has moved, `since` seconds after the ZMP's slope rose by 1."""
    return since - math.sinh(w * since) / w if since > 0 else 0.0
