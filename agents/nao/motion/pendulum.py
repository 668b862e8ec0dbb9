"""The 3D linear inverted pendulum of Kajita et al., zmp = x - (z / g) x'', solved in closed form for one step."""

import math

from basics.compiled import inner, lean_kernel
from soccer.field import GRAVITY


@lean_kernel
def centre_of_mass(
    start: float, support: float, end: float, arrive: float, leave: float, duration: float, height: float, time: float
) -> float:
    """One coordinate of the centre of mass, which goes from `start` to `end` in `duration`.

    The zero moment point moves from `start` to `support` until `arrive`, rests there during single support, and
    moves on to `end` from `leave`. A change of its slope by m at time k adds m (t - k - sinh(w (t - k)) / w) to a
    particular solution, with w^2 = g / z. A multiple of sinh(w t) then meets the end condition.
    """
    rate = math.sqrt(GRAVITY / height)
    first, last = (support - start) / arrive, (end - support) / (duration - leave)
    now = start + first * (time - _kink(time - arrive, rate)) + last * _kink(time - leave, rate)
    finally_ = start + first * (duration - _kink(duration - arrive, rate)) + last * _kink(duration - leave, rate)
    return now + (end - finally_) * math.sinh(rate * time) / math.sinh(rate * duration)


@inner
def _kink(since: float, rate: float) -> float:
    return since - math.sinh(rate * since) / rate if since > 0 else 0.0
