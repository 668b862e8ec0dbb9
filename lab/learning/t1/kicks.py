"""Judging a T1's kick from the ball's state just after the touch.

The ball curves, and goes a third further along the field's diagonals than along its axes. A network does not know how
the field lies, and the player allows for it. So a kick is judged as if it had the standard angle to the axes.
"""

from typing import NamedTuple

import mujoco
import numpy as np

from agents.t1.skills.swing import LONGEST
from agents.t1.world.aiming import STANDARD_ANGLE
from agents.t1.world.ball_physics import RADIUS, SLIP_COST, resting_place
from basics.arrays import Floats
from lab.learning.vectors import angles_of, turned
from soccer.field import GRAVITY

_SHARP_ANGLE = np.radians(5)
_SHARP_SHARE = 0.15  # of the length


class Launches(NamedTuple):
    lengths: Floats  # m, at the standard angle
    directions: Floats  # On the field. A ball would roll this way if friction were the same in all directions.
    heights: Floats  # m, at the top of the flight


def ball_state(places: Floats, speeds: Floats) -> Floats:
    """Return the state, as `ball_physics` has it, of a ball with this qpos and qvel. It is moved to the origin."""
    spin = np.zeros(3)
    mujoco.mju_rotVecQuat(spin, np.ascontiguousarray(speeds[3:]), np.ascontiguousarray(places[3:]))
    slip = speeds[0] - RADIUS * spin[1], speeds[1] + RADIUS * spin[0]
    return np.array([0.0, 0.0, places[2], *speeds[:3], *slip])


def launches_of(places: Floats, speeds: Floats) -> Launches:
    """`places` and `speeds` have a row of qpos and qvel for each ball."""
    states = np.array([ball_state(*ball) for ball in zip(places, speeds, strict=True)])
    velocities, slips = states[:, 3:5], states[:, 6:8]
    directions = angles_of(velocities - SLIP_COST * slips)
    velocities[:] = turned(velocities, STANDARD_ANGLE - directions)
    slips[:] = turned(slips, STANDARD_ANGLE - directions)
    lengths = np.array([resting_place(state).length for state in states])
    return Launches(lengths, directions, states[:, 2] + np.maximum(states[:, 5], 0.0) ** 2 / (2 * GRAVITY))


def kick_scores(wanted: Floats, lengths: Floats, errors: Floats, aim_weight: float) -> Floats:
    """Return 1 - miss / (wanted + 2 m), and no less than -0.3. The longest kick cannot go too far."""
    useful_length = np.where(wanted == LONGEST, np.minimum(lengths, wanted), lengths)
    length_miss = np.hypot(useful_length * np.cos(errors) - wanted, 0.5) - 0.5
    side_miss = lengths * np.abs(np.sin(errors))
    return np.asarray(np.maximum(1 - (length_miss + aim_weight * side_miss) / (wanted + 2.0), -0.3))


def sharp_scores(wanted: Floats, lengths: Floats, errors: Floats) -> Floats:
    """Return a score for the direction times one for the length, as B-Human's kick for this robot has it."""
    fit = 1 / (1 + ((lengths - wanted) / (_SHARP_SHARE * (wanted + 2.0))) ** 2)
    fit = np.where(wanted == LONGEST, np.minimum(lengths / LONGEST, 1.0), fit)
    return np.asarray(fit / (1 + (errors / _SHARP_ANGLE) ** 2))
