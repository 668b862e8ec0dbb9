"""Adaptive-MCL with sensor resetting (ITAndroids, section 3): the way back after a beam or a move by the referee."""

import math

from agents.nao.world.lines import DIRECTED_LINES, LENGTH, point_on
from agents.nao.world.particles import draw, put, uniform
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.vectors import Vector

_SLOW_RATE, _FAST_RATE, _TOLERANCE, _LEAST_SLOW = 0.02, 0.95, 2.0, 0.5
_MARGIN = 2.0  # m outside the lines where a robot may be
_OWN_HALF = 0.3  # a beam ends at a smaller x
_TRIES = 12
_NOISE, _NOISE_PER_METRE = 0.01, 0.001


@inner
def share_to_reset(memory: Record, likelihood: float) -> float:
    """1 - v fast / slow, of a short-term and a long-term mean of how well the particles explain what is seen."""
    memory.slow = max(_LEAST_SLOW, memory.slow + _SLOW_RATE * (likelihood - memory.slow))
    memory.fast += _FAST_RATE * (likelihood - memory.fast)
    return float(max(0.0, 1.0 - _TOLERANCE * memory.fast / memory.slow))


@inner
def reset(particles: Floats, share: float, memory: Record, noise: Floats, heading: float, leeway: float) -> None:
    """Draw `share` of the particles anew from what is seen.

    Two landmarks fix a pose. With fewer there are many, and the field's symmetry hides one from another; then what
    decides is that a beam ends in our own half, and that the referee keeps a robot's heading, to within `leeway`.
    """
    sightings = memory.sightings
    for index in range(particles.shape[1]):
        if uniform(memory) >= share:
            continue
        for _ in range(_TRIES):
            if sightings.landmark_count >= 2:
                pose, plausible = _from_two_landmarks(sightings, memory, noise[draw(memory) :]), True
            else:
                pose = _from_a_line(sightings, memory, noise[draw(memory) :], heading)
                plausible = pose[0] < _OWN_HALF if memory.may_beam else math.cos(pose[2] - heading) >= math.cos(leeway)
            if plausible and abs(pose[0]) < HALF_LENGTH + _MARGIN and abs(pose[1]) < HALF_WIDTH + _MARGIN:
                put(particles, index, pose)
                break


@inner
def _from_two_landmarks(sightings: Record, memory: Record, noise: Floats) -> Vector:
    """The distances leave two mirrored places; the order of the bearings picks one. So: align the two pairs."""
    count = sightings.landmark_count
    first = int(uniform(memory) * count)
    a, b = sightings.landmarks[first], sightings.landmarks[(first + 1 + int(uniform(memory) * (count - 1))) % count]
    spread = _NOISE + _NOISE_PER_METRE * math.hypot(a[0], a[1])
    x, y = a[0] + spread * noise[0], a[1] + spread * noise[1]
    heading = math.atan2(b[3] - a[3], b[2] - a[2]) - math.atan2(b[1] - y, b[0] - x)
    return _pose_from(x, y, (a[2], a[3], 0.0), heading)


@inner
def _from_a_line(sightings: Record, memory: Record, noise: Floats, heading: float) -> Vector:
    """Guess which line one of those seen is, for the heading. A landmark or the line's corner gives the position."""
    x, y, known = 0.0, 0.0, (0.0, 0.0, 0.0)
    if sightings.line_count:
        ends = sightings.lines[int(uniform(memory) ** 2 * sightings.line_count)]  # the longer ones come first
        span_x, span_y = ends[1, 0] - ends[0, 0], ends[1, 1] - ends[0, 1]
        line = int(uniform(memory) * len(DIRECTED_LINES))
        length, unseen = DIRECTED_LINES[line, LENGTH], DIRECTED_LINES[line, LENGTH] - math.hypot(span_x, span_y)
        if unseen < -0.3:
            return math.nan, math.nan, math.nan
        heading = math.atan2(DIRECTED_LINES[line, 3], DIRECTED_LINES[line, 2]) - math.atan2(span_y, span_x)
        if ends[1, 2] > 0:
            x, y, known = ends[1, 0], ends[1, 1], point_on(line, length)
        else:
            x, y, known = ends[0, 0], ends[0, 1], point_on(line, 0.0 if ends[0, 2] > 0 else uniform(memory) * unseen)
    if sightings.landmark_count:
        landmark = sightings.landmarks[0]
        x, y, known = landmark[0], landmark[1], (landmark[2], landmark[3], 0.0)
    return _pose_from(x + _NOISE * noise[0], y + _NOISE * noise[1], known, heading + _NOISE_PER_METRE * noise[2])


@inner
def _pose_from(x: float, y: float, known: Vector, heading: float) -> Vector:
    """The pose with this heading that sees the point `known` at (x, y)."""
    cos, sin = math.cos(heading), math.sin(heading)
    return known[0] - x * cos + y * sin, known[1] - x * sin - y * cos, heading
