"""From a target point to the bearing and speed that the run's network is asked for."""

import math

from agents.nao.skills.observation import TOP_SPEED
from basics.compiled import kernel

SLOWER_PER_RADIAN = 0.8  # m/s: flat out in a sharp turn, it trips
ARRIVED = 0.4  # m
STOP = (0.0, 0.0)


@kernel
def order_for(x: float, y: float, fastest: float, braking: float) -> tuple[float, float]:
    """The speed from which the robot can still stop at the target: v^2 = 2 a d, with `braking` as a in m/s^2."""
    distance = math.hypot(x, y) - ARRIVED
    if not distance > 0.0:
        return STOP
    bearing = math.atan2(y, x)
    return bearing, min(math.sqrt(2.0 * braking * distance), TOP_SPEED - SLOWER_PER_RADIAN * abs(bearing), fastest)
