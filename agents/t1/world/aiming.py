"""Allowing for the ball's curve towards the field's diagonals, which `ball_physics` explains."""

import math

import numpy as np

from soccer.competitions import MUJOCO
from soccer.geometry import Point

# Measured on kicks of 3 to 10 m/s, which all curve alike. A ball that sets off at an angle to the nearest axis is
# later seen, from where it lay, at that angle plus the bend for the share of its way times the strength for the angle.
_ANGLES, _STRENGTHS = np.radians([0, 3, 6, 12, 23, 30, 38, 45]), np.array([0, 0.5, 0.8, 0.97, 1, 0.85, 0.48, 0])
_SHARES, _BENDS = (0.0, 0.17, 0.3, 0.5, 0.75, 0.9, 1.0), np.radians([0, 2.3, 2.8, 3.9, 6.4, 8.3, 10.5])
_QUARTER = math.pi / 2


def launch_direction(ball: Point, direction: float, length: float) -> float:
    """The way to send a kick of `length` so that it ends in `direction`, or crosses a goal line there."""
    to_line = MUJOCO.field.half_length - ball.x * math.copysign(1.0, math.cos(direction))
    share = to_line / (length * abs(math.cos(direction)) + 1e-9)
    off_axis = math.remainder(direction, _QUARTER)
    launch = np.interp(abs(off_axis), _ANGLES + np.interp(share, _SHARES, _BENDS) * _STRENGTHS, _ANGLES)
    return direction - off_axis + math.copysign(launch, off_axis)
