"""Adaptive-MCL with sensor resetting (ITAndroids, section 3): the way back after a beam or a move by the referee."""

import math

import numpy as np

from agents.nao.world.dice import noise, uniform
from agents.nao.world.lines import DIRECTED_LINES, point_on
from agents.nao.world.particles import put
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.poses import compose
from soccer.vectors import Vector

AVERAGES = np.dtype([("slow", np.float64), ("fast", np.float64)])  # of how well the particles explain what is seen
HINTS = np.dtype(  # what the rules say of a robot that has been moved
    [
        ("may_beam", np.bool_),  # a beam ends in our own half
        ("heading", np.float64),  # the referee keeps a robot's heading
        ("leeway", np.float64),  # how wrong that heading may be
    ],
    align=True,
)

_SLOW_RATE, _FAST_RATE, _TOLERANCE, _LEAST_SLOW = 0.02, 0.95, 2.0, 0.5
_MARGIN = 2.0  # m outside the lines where a robot may be
_OWN_HALF = 0.3  # a beam ends at a smaller x
_TRIES = 12
_NOISE, _NOISE_PER_METRE = 0.01, 0.001


@inner
def share_to_reset(averages: Record, likelihood: float) -> float:
    """1 - v fast / slow, of a short-term and a long-term mean of the likelihood."""
    averages.slow = max(_LEAST_SLOW, averages.slow + _SLOW_RATE * (likelihood - averages.slow))
    averages.fast += _FAST_RATE * (likelihood - averages.fast)
    return float(max(0.0, 1.0 - _TOLERANCE * averages.fast / averages.slow))


@inner
def reset(particles: Floats, share: float, sightings: Record, hints: Record, dice: Record) -> None:
    """Draw `share` of the particles anew from what is seen.

    Two landmarks fix a pose. With fewer there are many, and the field's symmetry hides one from another. Then the
    hints decide.
    """
    for index in range(particles.shape[1]):
        for _ in range(_TRIES if uniform(dice) < share else 0):
            if sightings.landmark_count >= 2:
                pose, plausible = _from_two_landmarks(sightings, dice), True
            else:
                pose = _from_a_line(sightings, dice, hints.heading)
                kept_heading = math.cos(pose[2] - hints.heading) >= math.cos(hints.leeway)
                plausible = pose[0] < _OWN_HALF if hints.may_beam else kept_heading
            if plausible and abs(pose[0]) < HALF_LENGTH + _MARGIN and abs(pose[1]) < HALF_WIDTH + _MARGIN:
                put(particles, index, pose)
                break


@inner
def _from_two_landmarks(sightings: Record, dice: Record) -> Vector:
    """The distances leave two mirrored places; the order of the bearings picks one. So: align the two pairs."""
    count = sightings.landmark_count
    first = int(uniform(dice) * count)
    a, b = sightings.landmarks[first], sightings.landmarks[(first + 1 + int(uniform(dice) * (count - 1))) % count]
    spread = _NOISE + _NOISE_PER_METRE * math.hypot(a.x, a.y)
    x, y = a.x + noise(dice, spread), a.y + noise(dice, spread)
    heading = math.atan2(b.field_y - a.field_y, b.field_x - a.field_x) - math.atan2(b.y - y, b.x - x)
    return compose((a.field_x, a.field_y, heading), (-x, -y, 0.0))


@inner
def _from_a_line(sightings: Record, dice: Record, heading: float) -> Vector:
    """Guess which line one of those seen is, for the heading. A landmark or the line's corner gives the position."""
    x, y, known = 0.0, 0.0, (0.0, 0.0, 0.0)  # one point as it is seen, and where it is on the field
    if sightings.line_count:
        slot = int(uniform(dice) ** 2 * sightings.line_count)  # more often one of the longer ones
        start, end = sightings.lines[slot, 0], sightings.lines[slot, 1]
        line = DIRECTED_LINES[int(uniform(dice) * len(DIRECTED_LINES))]
        unseen = line.length - math.hypot(end.x - start.x, end.y - start.y)
        if unseen < -0.3:
            return math.nan, math.nan, math.nan
        heading = math.atan2(line.sin, line.cos) - math.atan2(end.y - start.y, end.x - start.x)
        if end.corner:
            x, y, known = end.x, end.y, point_on(line, line.length)
        else:
            x, y, known = start.x, start.y, point_on(line, 0.0 if start.corner else uniform(dice) * unseen)
    if sightings.landmark_count:
        landmark = sightings.landmarks[0]
        x, y, known = landmark.x, landmark.y, (landmark.field_x, landmark.field_y, 0.0)
    back = noise(dice, _NOISE) - x, noise(dice, _NOISE) - y, 0.0
    return compose((known[0], known[1], heading + noise(dice, _NOISE_PER_METRE)), back)
