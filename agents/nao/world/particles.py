"""The steps of Monte Carlo localization, after ITAndroids (section 3) and Apollo3D (section 2.1).

A particle is one guess at the robot's x, y and heading in the team's frame. It is a column of the array `particles`.
Each quantity is a row, so that loops over the particles can use vector instructions. Equation numbers are ITAndroids'.
"""

import math

import numpy as np

from agents.nao.world.lines import DIRECTED_LINES, squared_miss
from agents.nao.world.rng import noise
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.poses import compose, wrapped
from soccer.vectors import Vector

# The rows of `particles`. COS and SIN are those of the heading. _NEAREST is working space for matching lines, and the
# rows from _SPARE on hold a copy of the poses while resampling.
X, Y, HEADING, COS, SIN, WEIGHT, _NEAREST, _SPARE = range(8)
_ROWS = _SPARE + WEIGHT

# The sensor model's standard deviations. They are wider than the camera's real noise, because a thousand particles
# cannot sample a peak that is millimetres wide.
_DISTANCE_NOISE = 0.03  # m
_DISTANCE_NOISE_PER_METRE = 0.002
_BEARING_NOISE = 0.008  # rad
_LINE_NOISE = 0.04  # m
_LINE_NOISE_PER_METRE = 0.008
_WORST_LINE = 8.0  # a line that fits nowhere lowers the log likelihood by no more than this
_NEGLIGIBLE = -12.0  # a particle whose log likelihood is this far below the best one's gets no weight

# The motion model's standard deviations, for one move.
_STEP_NOISE = 0.008  # m
_TURN_NOISE = 0.006  # rad
_SLIP = 0.3  # added to both, as a share of the move


def new_particles(count: int, random: np.random.Generator) -> Floats:
    """Return particles that are spread evenly over the field."""
    particles = np.zeros((_ROWS, count))
    particles[:COS] = random.uniform(-1, 1, (3, count)) * [[HALF_LENGTH], [HALF_WIDTH], [math.pi]]
    return particles


@inner
def move(particles: Floats, step: Vector, rng: Record) -> None:
    """Apply the motion model: move every particle by `step`, which is in its own frame, and add noise (equation 3)."""
    spread = _STEP_NOISE + _SLIP * math.hypot(step[0], step[1])
    turn_spread = _TURN_NOISE + _SLIP * abs(step[2])
    for i in range(particles.shape[1]):
        x, y, heading = compose((particles[X, i], particles[Y, i], particles[HEADING, i]), step)
        put(particles, i, (x + noise(rng, spread), y + noise(rng, spread), heading + noise(rng, turn_spread)))


@inner
def gather(particles: Floats, pose: Vector, spread: float, rng: Record) -> None:
    """Scatter all particles around one pose, with a standard deviation of `spread` metres."""
    for i in range(particles.shape[1]):
        put(particles, i, (pose[0] + noise(rng, spread), pose[1] + noise(rng, spread), pose[2]))


@inner
def put(particles: Floats, index: int, pose: Vector) -> None:
    """Set the pose of one particle."""
    particles[X, index], particles[Y, index], particles[HEADING, index] = wrapped(pose)
    particles[COS, index], particles[SIN, index] = math.cos(pose[2]), math.sin(pose[2])


@inner
def weigh(particles: Floats, sightings: Record) -> float:
    """Apply the sensor model: set each particle's weight by how well it explains the sightings (equation 1).

    Weights are summed as logarithms, and end up relative to the best particle's. Return that particle's likelihood, as
    a geometric mean over the sightings.
    """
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
        particles[WEIGHT, i] = math.exp(relative) if relative > _NEGLIGIBLE else 0.0
    return math.exp(best / (sightings.landmark_count + sightings.line_count))


@inner
def _weigh_landmark(particles: Floats, landmark: Record) -> None:
    """Add one landmark's log likelihood to every weight: a Gaussian in distance and one in bearing.

    The squared error e^2 of the bearing is replaced by 2 - 2 cos e, which needs no wrapping of angles.
    """
    seen_x, seen_y, field_x, field_y = landmark.x, landmark.y, landmark.field_x, landmark.field_y
    distance = math.hypot(seen_x, seen_y) + 1e-9
    distance_weight = 0.5 / (_DISTANCE_NOISE + _DISTANCE_NOISE_PER_METRE * distance) ** 2
    bearing_weight = 1.0 / (_BEARING_NOISE + _DISTANCE_NOISE / distance) ** 2
    for i in range(particles.shape[1]):
        x, y = field_x - particles[X, i], field_y - particles[Y, i]
        cos, sin = particles[COS, i], particles[SIN, i]
        expected = math.sqrt(x * x + y * y) + 1e-9
        cos_error = (x * (seen_x * cos - seen_y * sin) + y * (seen_x * sin + seen_y * cos)) / (expected * distance)
        particles[WEIGHT, i] -= distance_weight * (expected - distance) ** 2 + bearing_weight * (1.0 - cos_error)


@inner
def _weigh_line(particles: Floats, start: Record, end: Record, cloud: tuple[float, float]) -> None:
    """Add one seen line's log likelihood to every weight.

    Each particle is matched with the field line that fits it best. To save time, a field line is skipped if it is too
    short, or if it misses the first particle by more than the particles' extent, `cloud`, can make up.
    """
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
    """Return the sum of the squared misses of the seen ends `a` and `b`, if particle `i` is the true pose."""
    x, y, cos, sin = particles[X, i], particles[Y, i], particles[COS, i], particles[SIN, i]
    first = squared_miss(line, 0, a[2], x + a[0] * cos - a[1] * sin, y + a[0] * sin + a[1] * cos)
    return first + squared_miss(line, 1, b[2], x + b[0] * cos - b[1] * sin, y + b[0] * sin + b[1] * cos)


@inner
def _bounds(particles: Floats) -> tuple[float, float]:
    """Return the furthest that any particle is from the first: in metres, and as a chord between headings."""
    apart = turned = 0.0
    for i in range(particles.shape[1]):
        apart = max(apart, (particles[X, i] - particles[X, 0]) ** 2 + (particles[Y, i] - particles[Y, 0]) ** 2)
        turned = max(
            turned, (particles[COS, i] - particles[COS, 0]) ** 2 + (particles[SIN, i] - particles[SIN, 0]) ** 2
        )
    return math.sqrt(apart), math.sqrt(turned)


@inner
def weighted_mean(particles: Floats) -> tuple[Vector, float]:
    """Return the mean pose, with headings averaged as directions, and the position's standard deviation."""
    total = x = y = squares = cos = sin = 0.0
    for i in range(particles.shape[1]):
        weight = particles[WEIGHT, i]
        total += weight
        x += weight * particles[X, i]
        y += weight * particles[Y, i]
        cos += weight * particles[COS, i]
        sin += weight * particles[SIN, i]
        squares += weight * (particles[X, i] ** 2 + particles[Y, i] ** 2)
    x, y = x / total, y / total
    return (x, y, math.atan2(sin, cos)), math.sqrt(max(0.0, squares / total - x * x - y * y))


@inner
def resample(particles: Floats, start: float) -> None:
    """Draw the particles anew in proportion to their weights, by low-variance resampling in O(N).

    The draws are evenly spaced along the cumulative weights. `start`, a random number in (0, 1), shifts them all.
    """
    count = particles.shape[1]
    total = 0.0
    for i in range(count):
        total += particles[WEIGHT, i]
    for row in range(WEIGHT):
        for i in range(count):
            particles[_SPARE + row, i] = particles[row, i]
    source = 0  # the old particle that is being copied
    reached = particles[WEIGHT, 0]  # the cumulative weight, up to and including it
    gap = total / count
    for i in range(count):
        while reached < (start + i) * gap and source < count - 1:
            source += 1
            reached += particles[WEIGHT, source]
        for row in range(WEIGHT):
            particles[row, i] = particles[_SPARE + row, source]
