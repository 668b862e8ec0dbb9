"""Aims a kick so as to allow for the ball's curve towards the field's diagonals, which `ball_physics` explains."""

import math

import numpy as np

from soccer.competitions import MUJOCO
from soccer.geometry import Point

# Seen from where it lay, a ball drifts away from the nearest axis of the field by a bend times a strength. Both were
# measured on kicks of 3 to 10 m/s, which all curve alike.
# The strength depends on the angle to that axis at which the ball sets off.
_ANGLES = np.radians([0, 3, 6, 12, 23, 30, 38, 45])
_STRENGTHS = np.array([0, 0.5, 0.8, 0.97, 1, 0.85, 0.48, 0])
# The bend depends on the share of its way that the ball has gone.
_SHARES = (0.0, 0.17, 0.3, 0.5, 0.75, 0.9, 1.0)
_BENDS = np.radians([0, 2.3, 2.8, 3.9, 6.4, 8.3, 10.5])

STANDARD_ANGLE = math.radians(20)  # A kick has its standard length when it sets off at this angle to an axis.

# How far a kick goes, as a share of its standard length, by the angle to that axis at which it ends up.
_END_ANGLES = np.radians([0, 11, 20, 30, 39, 45])
_LENGTH_SHARES = (0.88, 0.9, 0.93, 1.0, 1.08, 1.14)

_QUARTER_TURN = math.pi / 2


def launch_direction(ball: Point, direction: float, length: float) -> float:
    """Return the direction in which to kick the ball `length` metres, so that it ends up in `direction`.

    If the ball will cross a goal line first, that crossing is what lies in `direction`. All is in the team's frame.
    """
    to_line = MUJOCO.field.half_length - ball.x * math.copysign(1.0, math.cos(direction))
    share = to_line / (length * abs(math.cos(direction)) + 1e-9)  # of the ball's way that lies before that line
    off_axis = math.remainder(direction, _QUARTER_TURN)
    final_angles = _ANGLES + np.interp(share, _SHARES, _BENDS) * _STRENGTHS
    launch = np.interp(abs(off_axis), final_angles, _ANGLES)
    return direction - off_axis + math.copysign(launch, off_axis)


def standard_length(direction: float, length: float) -> float:
    """Return the standard length of the kick that goes `length` metres, and ends up in `direction`."""
    off_axis = abs(math.remainder(direction, _QUARTER_TURN))
    return length / float(np.interp(off_axis, _END_ANGLES, _LENGTH_SHARES))
