"""The torso's velocity in the ground frame, from the robot's own senses.

A complementary filter: the accelerometer carries the estimate through the flight, and a loaded foot, taken to stand
still, keeps it from drifting. The world model has a better estimate, but that needs vision, which training lacks. The
networks have learned this filter's errors, so it must stay as it is.
"""

import numpy as np

from agents.nao.body.attitude import turn_by_gyro
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE, GRAVITY
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO
from soccer.poses import about_vertical
from soccer.vectors import Vector, add, dot, load, rotate, scale, store, subtract

SPEEDOMETER = np.dtype(
    [
        ("velocity", "f8", 3),
        ("turn", "f8"),  # of the ground frame, in the last cycle
        ("feet", "f8", (2, 3)),  # from the torso
        ("loaded", "i8", 2),
    ],
    align=True,
)

_FOOT_GAIN = 0.05
_MIN_LOAD = 10.0  # N


@inner
def begin_measuring(meter: Record, forward: float, sideways: float) -> None:
    store(meter.velocity, (forward, sideways, 0.0))
    meter.loaded[0] = meter.loaded[1] = False


@inner
def measure(
    meter: Record, gyro: Vector, acceleration: Vector, loads: tuple[float, float], positions: Floats, rotations: Floats
) -> None:
    """v += h (R a - g), then v += gain (v_foot - v). The heading turns by h (w . up + w_z) / (1 + up_z)."""
    up = load(rotations[TORSO, 2])
    meter.turn = CYCLE * (dot(gyro, up) + gyro[2]) / max(1.0 + up[2], 1.0)
    push = subtract(rotate(rotations[TORSO], turn_by_gyro(acceleration, gyro, 1)), (0.0, 0.0, GRAVITY))
    velocity = add(about_vertical(load(meter.velocity), -meter.turn), scale(push, CYCLE))
    for side in range(2):
        foot = subtract(load(positions[RIGHT_FOOT if side else LEFT_FOOT]), load(positions[TORSO]))
        loaded = loads[side] > _MIN_LOAD
        if loaded and meter.loaded[side]:
            by_foot = scale(subtract(about_vertical(load(meter.feet[side]), -meter.turn), foot), 1 / CYCLE)
            velocity = add(velocity, scale(subtract(by_foot, velocity), _FOOT_GAIN))
        store(meter.feet[side], foot)
        meter.loaded[side] = loaded
    store(meter.velocity, velocity)
