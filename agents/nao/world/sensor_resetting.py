"""Adaptive MCL with sensor resetting (ITAndroids, section 3), which solves the kidnapped robot problem.

When the server has moved a robot, no particle explains what it sees. Some particles are then replaced by poses that are
worked out from the view itself.
"""

import math

import numpy as np

from agents.nao.world.lines import DIRECTED_LINES, point_on
from agents.nao.world.particles import put
from agents.nao.world.rng import noise, uniform
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.poses import compose
from soccer.vectors import Vector

# A long-term and a short-term average of how well the particles explain what is seen.
AVERAGES = np.dtype([("slow", np.float64), ("fast", np.float64)])

# What the rules say about where a robot can be after the server has moved it.
HINTS = np.dtype(
    [
        ("may_beam", np.bool_),  # whether it may have beamed itself, which ends in our own half
        ("heading", np.float64),  # rad; its last heading, which the referee keeps when it moves a robot
        ("leeway", np.float64),  # rad by which that heading may be wrong
    ],
    align=True,
)

_SLOW_RATE = 0.02  # the weight of a new likelihood in the long-term average
_FAST_RATE = 0.95  # and in the short-term one
_TOLERANCE = 2.0  # particles are reset once the short-term average is this many times smaller
_LEAST_SLOW = 0.5  # the long-term average stays above this, so that a lost filter keeps trying

_MARGIN = 2.0  # m outside the lines where a robot may be
_OWN_HALF = 0.3  # m; a beam ends at an x below this
_LENGTH_TOLERANCE = 0.3  # m by which a seen line may be longer than the real one
_TRIES = 12  # draws for each new particle, until one is plausible
_NOISE = 0.01  # m; the standard deviation that is added to a seen point
_NOISE_PER_METRE = 0.001  # more for each metre of its distance, which is also an angle in radians


@inner
def share_to_reset(averages: Record, likelihood: float) -> float:
    """Update both averages. Return the share of particles to reset, 1 - tolerance * fast / slow, or 0."""
    averages.slow = max(_LEAST_SLOW, averages.slow + _SLOW_RATE * (likelihood - averages.slow))
    averages.fast += _FAST_RATE * (likelihood - averages.fast)
    return float(max(0.0, 1.0 - _TOLERANCE * averages.fast / averages.slow))


@inner
def reset(particles: Floats, share: float, sightings: Record, hints: Record, rng: Record) -> None:
    """Replace about `share` of the particles by poses that are drawn from the sightings.

    Two landmarks fix a pose. With fewer, many poses fit, and the field's symmetry makes them look alike. Then only
    those that agree with the hints are taken.
    """
    for index in range(particles.shape[1]):
        if uniform(rng) >= share:
            continue
        for _ in range(_TRIES):
            if sightings.landmark_count >= 2:
                pose = _from_two_landmarks(sightings, rng)
                plausible = True
            else:
                pose = _from_a_line(sightings, rng, hints.heading)
                kept_heading = math.cos(pose[2] - hints.heading) >= math.cos(hints.leeway)
                plausible = pose[0] < _OWN_HALF if hints.may_beam else kept_heading
            if plausible and abs(pose[0]) < HALF_LENGTH + _MARGIN and abs(pose[1]) < HALF_WIDTH + _MARGIN:
                put(particles, index, pose)
                break


@inner
def _from_two_landmarks(sightings: Record, rng: Record) -> Vector:
    """Draw two of the seen landmarks, and return the pose that lines them up with their places on the field."""
    count = sightings.landmark_count
    first = int(uniform(rng) * count)
    second = (first + 1 + int(uniform(rng) * (count - 1))) % count
    a, b = sightings.landmarks[first], sightings.landmarks[second]
    spread = _NOISE + _NOISE_PER_METRE * math.hypot(a.x, a.y)
    x, y = a.x + noise(rng, spread), a.y + noise(rng, spread)
    heading = math.atan2(b.field_y - a.field_y, b.field_x - a.field_x) - math.atan2(b.y - y, b.x - x)
    return compose((a.field_x, a.field_y, heading), (-x, -y, 0.0))


@inner
def _from_a_line(sightings: Record, rng: Record, heading: float) -> Vector:
    """Draw a pose from a view with fewer than two landmarks. It is NaN if the draw is impossible.

    A seen line is paired with a random line of the field, which gives the heading. With no line in view, `heading` is
    kept. A landmark gives the position, or else an end of that line does.
    """
    x = y = 0.0  # one point as it is seen
    known = (0.0, 0.0, 0.0)  # and where it is on the field
    if sightings.line_count:
        slot = int(uniform(rng) ** 2 * sightings.line_count)  # more often one of the longer ones
        start, end = sightings.lines[slot, 0], sightings.lines[slot, 1]
        line = DIRECTED_LINES[int(uniform(rng) * len(DIRECTED_LINES))]
        unseen = line.length - math.hypot(end.x - start.x, end.y - start.y)
        if unseen < -_LENGTH_TOLERANCE:
            return math.nan, math.nan, math.nan
        heading = math.atan2(line.sin, line.cos) - math.atan2(end.y - start.y, end.x - start.x)
        if end.corner:
            x, y, known = end.x, end.y, point_on(line, line.length)
        else:
            x, y, known = start.x, start.y, point_on(line, 0.0 if start.corner else uniform(rng) * unseen)
    if sightings.landmark_count:
        landmark = sightings.landmarks[0]
        x, y, known = landmark.x, landmark.y, (landmark.field_x, landmark.field_y, 0.0)
    back = noise(rng, _NOISE) - x, noise(rng, _NOISE) - y, 0.0
    return compose((known[0], known[1], heading + noise(rng, _NOISE_PER_METRE)), back)
