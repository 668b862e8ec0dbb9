"""Monte Carlo localization over x, y and heading, after ITAndroids (section 3) and Apollo3D (section 2.1).

Each quantity is one row of an array, not a field of a record, so that loops over the particles use vector instructions.
"""

import math

import numpy as np

from agents.nao.world.dice import noise
from agents.nao.world.lines import DIRECTED_LINES, miss
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.poses import compose, wrapped
from soccer.vectors import Vector

X, Y, HEADING, COS, SIN, WEIGHT, _NEAREST, _SPARE = range(8)  # the rows
_ROWS = _SPARE + WEIGHT

# Wider than the camera's noise: a thousand particles cannot sample a peak of millimetres.
_DISTANCE_NOISE, _DISTANCE_NOISE_PER_METRE, _BEARING_NOISE = 0.03, 0.002, 0.008
_LINE_NOISE, _LINE_NOISE_PER_METRE = 0.04, 0.008
_WORST_LINE = 8.0  # a line that fits nowhere costs no more log likelihood than this
_STEP_NOISE, _TURN_NOISE, _SLIP = 0.008, 0.006, 0.3  # per move, and as a share of it


def new_particles(count: int, random: np.random.Generator) -> Floats:
    """All over the field."""
    particles = np.zeros((_ROWS, count))
    particles[:COS] = random.uniform(-1, 1, (3, count)) * [[HALF_LENGTH], [HALF_WIDTH], [math.pi]]
    return particles


@inner
def move(particles: Floats, step: Vector, dice: Record) -> None:
    """x += dx cos - dy sin + e,  y += dx sin + dy cos + e,  heading += turn + e  (equation 3)."""
    spread, turn_spread = _STEP_NOISE + _SLIP * math.hypot(step[0], step[1]), _TURN_NOISE + _SLIP * abs(step[2])
    for i in range(particles.shape[1]):
        x, y, heading = compose((particles[X, i], particles[Y, i], particles[HEADING, i]), step)
        put(particles, i, (x + noise(dice, spread), y + noise(dice, spread), heading + noise(dice, turn_spread)))


@inner
def gather(particles: Floats, pose: Vector, spread: float, dice: Record) -> None:
    for i in range(particles.shape[1]):
        put(particles, i, (pose[0] + noise(dice, spread), pose[1] + noise(dice, spread), pose[2]))


@inner
def put(particles: Floats, index: int, pose: Vector) -> None:
    particles[X, index], particles[Y, index], particles[HEADING, index] = wrapped(pose)
    particles[COS, index], particles[SIN, index] = math.cos(pose[2]), math.sin(pose[2])


@inner
def weigh(particles: Floats, sightings: Record) -> float:
    """Set the weights (equation 1, in log space). Returns the best particle's likelihood per observation."""
    count = particles.shape[1]
    for i in range(count):
        particles[WEIGHT, i] = 0.0
    for index in range(sightings.landmark_count):
        _weigh_landmark(particles, sightings.landmarks[index])
    if sightings.line_count:
        cloud = _bounds(particles)
        for index in range(sightings.line_count):
            _weigh_line(particles, sightings.lines[index, 0], sightings.lines[index, 1], cloud)
    best = -math.inf
    for i in range(count):
        best = max(best, particles[WEIGHT, i])
    for i in range(count):
        relative = particles[WEIGHT, i] - best
        particles[WEIGHT, i] = math.exp(relative) if relative > -12.0 else 0.0
    return math.exp(best / (sightings.landmark_count + sightings.line_count))


@inner
def _weigh_landmark(particles: Floats, landmark: Record) -> None:
    """Gaussians in distance and in bearing. For the bearing's square stands 2 - 2 cos, which needs no wrapping."""
    seen_x, seen_y, field_x, field_y = landmark.x, landmark.y, landmark.field_x, landmark.field_y
    distance = math.hypot(seen_x, seen_y) + 1e-9
    distance_weight = 0.5 / (_DISTANCE_NOISE + _DISTANCE_NOISE_PER_METRE * distance) ** 2
    bearing_weight = 1.0 / (_BEARING_NOISE + _DISTANCE_NOISE / distance) ** 2
    for i in range(particles.shape[1]):
        x, y, cos, sin = field_x - particles[X, i], field_y - particles[Y, i], particles[COS, i], particles[SIN, i]
        expected = math.sqrt(x * x + y * y) + 1e-9
        agreement = (x * (seen_x * cos - seen_y * sin) + y * (seen_x * sin + seen_y * cos)) / (expected * distance)
        particles[WEIGHT, i] -= distance_weight * (expected - distance) ** 2 + bearing_weight * (1.0 - agreement)


@inner
def _weigh_line(particles: Floats, start: Record, end: Record, cloud: tuple[float, float]) -> None:
    """Each particle takes the field line that suits it best. Lines that no particle could mean are passed over."""
    a, b = (start.x, start.y, start.corner), (end.x, end.y, end.corner)
    distance = max(math.hypot(start.x, start.y), math.hypot(end.x, end.y))
    spread = _LINE_NOISE + _LINE_NOISE_PER_METRE * distance
    worst = 2.0 * _WORST_LINE * spread**2
    reach = math.sqrt(worst) + math.sqrt(2.0) * (cloud[0] + cloud[1] * distance)
    for i in range(particles.shape[1]):
        particles[_NEAREST, i] = worst
    shortest = math.hypot(end.x - start.x, end.y - start.y) - 4.0 * spread
    for index in range(len(DIRECTED_LINES)):
        line = DIRECTED_LINES[index]
        if line.length < shortest or _line_miss(particles, 0, line, a, b) > reach**2:
            continue
        for i in range(particles.shape[1]):
            cost = _line_miss(particles, i, line, a, b)
            particles[_NEAREST, i] = cost if cost < particles[_NEAREST, i] else particles[_NEAREST, i]
    for i in range(particles.shape[1]):
        particles[WEIGHT, i] -= particles[_NEAREST, i] * (0.5 / spread**2)


@inner
def _line_miss(
    particles: Floats, i: int, line: Record, a: tuple[float, float, bool], b: tuple[float, float, bool]
) -> float:
    x, y, cos, sin = particles[X, i], particles[Y, i], particles[COS, i], particles[SIN, i]
    first = miss(line, 0, a[2], x + a[0] * cos - a[1] * sin, y + a[0] * sin + a[1] * cos)
    return first + miss(line, 1, b[2], x + b[0] * cos - b[1] * sin, y + b[0] * sin + b[1] * cos)


@inner
def _bounds(particles: Floats) -> tuple[float, float]:
    """How far any particle is from the first, in position and in direction."""
    apart = turned = 0.0
    for i in range(particles.shape[1]):
        apart = max(apart, (particles[X, i] - particles[X, 0]) ** 2 + (particles[Y, i] - particles[Y, 0]) ** 2)
        turned = max(
            turned, (particles[COS, i] - particles[COS, 0]) ** 2 + (particles[SIN, i] - particles[SIN, 0]) ** 2
        )
    return math.sqrt(apart), math.sqrt(turned)


@inner
def weighted_mean(particles: Floats) -> tuple[Vector, float]:
    """The mean pose, with headings averaged as directions, and the standard deviation of the position."""
    total = x = y = squares = cos = sin = 0.0
    for i in range(particles.shape[1]):
        weight = particles[WEIGHT, i]
        total, x, y = total + weight, x + weight * particles[X, i], y + weight * particles[Y, i]
        cos, sin = cos + weight * particles[COS, i], sin + weight * particles[SIN, i]
        squares += weight * (particles[X, i] ** 2 + particles[Y, i] ** 2)
    x, y = x / total, y / total
    return (x, y, math.atan2(sin, cos)), math.sqrt(max(0.0, squares / total - x * x - y * y))


@inner
def resample(particles: Floats, start: float) -> None:
    """Low-variance resampling in O(N): one comb of equal teeth, shifted by `start`, over the cumulative weights."""
    count, total = particles.shape[1], 0.0
    for i in range(count):
        total += particles[WEIGHT, i]
    for row in range(WEIGHT):
        for i in range(count):
            particles[_SPARE + row, i] = particles[row, i]
    source, reached, gap = 0, particles[WEIGHT, 0], total / count
    for i in range(count):
        while reached < (start + i) * gap and source < count - 1:
            source += 1
            reached += particles[WEIGHT, source]
        for row in range(WEIGHT):
            particles[row, i] = particles[_SPARE + row, source]
