"""Detects a fall early, without false alarms in a kick or a sprint, and reports it until the robot stands again.

Two angles from the vertical decide. The tilt is that of the torso. The lean is that of the line from the feet to the
centre of mass.
"""

import math

from basics.arrays import Floats
from basics.compiled import inner
from soccer.nao import LEFT_FOOT, RIGHT_FOOT, TORSO
from soccer.vectors import Vector

UPRIGHT, FRONT, BACK, LEFT, RIGHT = range(5)  # in the order of `Posture`

_LOOK_AHEAD = 0.12  # s by which the lean is extrapolated
_TOPPLING = math.radians(25)  # both tilt and lean must exceed this before a fall is predicted
_BEYOND_RECOVERY = math.radians(45)  # of the extrapolated lean
_LYING = math.radians(65)  # of the tilt
_STANDING = math.radians(25)  # a fallen robot is upright again once tilt and lean are below this

# Heights of the torso, as shares of its height on straight legs.
_SITTING_HEIGHT = 0.4
_STANDING_HEIGHT = 0.6


@inner
def judge_posture(before: int, up: Vector, gyro: Vector, centre: Vector, positions: Floats, full_height: float) -> int:
    """Return `UPRIGHT`, or the side that the robot falls on. `before` is the last cycle's answer.

    `up` and `gyro` are in the torso's axes. `centre` (of mass) and the parts' `positions` are measured from the ground
    under the torso. A bent torso alone is no fall: the centre of mass must have left the feet too.
    """
    tilt = math.acos(max(-1.0, min(1.0, up[2])))
    lean = _lean(centre, positions)
    height = positions[TORSO, 2] / full_height
    if before != UPRIGHT:
        if max(tilt, lean) < _STANDING and height > _STANDING_HEIGHT:
            return UPRIGHT
        return _fallen_side(up) if tilt > _LYING else before
    tilt_rate = (gyro[0] * up[1] - gyro[1] * up[0]) / max(math.sin(tilt), 1e-6)
    toppling = min(tilt, lean) > _TOPPLING and lean + _LOOK_AHEAD * tilt_rate > _BEYOND_RECOVERY
    return _fallen_side(up) if toppling or tilt > _LYING or height < _SITTING_HEIGHT else UPRIGHT


@inner
def _lean(centre: Vector, positions: Floats) -> float:
    """Return the centre of mass's angle from the vertical, seen from the nearest point between the two feet."""
    x, y = centre[0] - positions[LEFT_FOOT, 0], centre[1] - positions[LEFT_FOOT, 1]
    span_x = positions[RIGHT_FOOT, 0] - positions[LEFT_FOOT, 0]
    span_y = positions[RIGHT_FOOT, 1] - positions[LEFT_FOOT, 1]
    share = max(0.0, min(1.0, (x * span_x + y * span_y) / (span_x**2 + span_y**2 + 1e-9)))
    return math.atan2(math.sqrt((x - share * span_x) ** 2 + (y - share * span_y) ** 2), centre[2])


@inner
def _fallen_side(up: Vector) -> int:
    if abs(up[0]) >= abs(up[1]):
        return FRONT if up[0] < 0.0 else BACK
    return LEFT if up[1] < 0.0 else RIGHT
