"""Monte Carlo localization over x, y and heading, after ITAndroids (section 3) and Apollo3D (section 2.1).

The particles are the columns of one array, so that every loop over them can use vector instructions.
"""

import math

import numpy as np

from agents.nao.world.lines import DIRECTED_LINES, LENGTH, miss
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.vectors import Vector

X, Y, HEADING, COS, SIN, WEIGHT, _NEAREST, _SPARE = range(8)  # the rows
_ROWS = _SPARE + WEIGHT
_NOISE_SIZE = 16_384
MAX_LINES = 6  # the longest ones; more would add cost and little else

SIGHTINGS = np.dtype(  # what is seen, on the ground, in the robot's frame
    [
        ("landmark_count", np.int64),
        ("landmarks", np.float64, (8, 4)),  # x and y as seen, x and y on the field
        ("line_count", np.int64),
        ("lines", np.float64, (MAX_LINES, 2, 3)),  # for both ends: x, y, and 1 at a corner or 0 at a cut
    ]
)

# Wider than the camera's noise: a thousand particles cannot sample a peak of millimetres.
_DISTANCE_NOISE, _DISTANCE_NOISE_PER_METRE, _BEARING_NOISE = 0.03, 0.002, 0.008
_LINE_NOISE, _LINE_NOISE_PER_METRE = 0.04, 0.008
_WORST_LINE = 8.0  # a line that fits nowhere costs no more log likelihood than this
_STEP_NOISE, _TURN_NOISE, _SLIP = 0.008, 0.006, 0.3  # per move, and as a share of it


def new_particles(count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Particles all over the field, and the Gaussian noise that they will draw from, which is faster than making it."""
    particles = np.zeros((_ROWS, count))
    particles[:COS] = random.uniform(-1, 1, (3, count)) * [[HALF_LENGTH], [HALF_WIDTH], [math.pi]]
    return particles, random.standard_normal(_NOISE_SIZE + count)


@inner
def uniform(memory: Record) -> float:
    """The next of this player's own random numbers in [0, 1), by the Park-Miller generator."""
    memory.random = memory.random * 48271 % 2147483647
    return float(memory.random / 2147483647)


@inner
def draw(memory: Record) -> int:
    """A random place in the noise, after which there is a number for every particle."""
    return int(uniform(memory) * _NOISE_SIZE)


@inner
def move(particles: Floats, step: Vector, memory: Record, noise: Floats) -> None:
    """x += dx cos - dy sin + e,  y += dx sin + dy cos + e,  heading += turn + e  (equation 3)."""
    spread = _STEP_NOISE + _SLIP * math.hypot(step[0], step[1])
    turn_spread = _TURN_NOISE + _SLIP * abs(step[2])
    x_noise, y_noise, turn_noise = noise[draw(memory) :], noise[draw(memory) :], noise[draw(memory) :]
    for i in range(particles.shape[1]):
        cos, sin = particles[COS, i], particles[SIN, i]
        x = particles[X, i] + step[0] * cos - step[1] * sin + spread * x_noise[i]
        y = particles[Y, i] + step[0] * sin + step[1] * cos + spread * y_noise[i]
        put(particles, i, (x, y, particles[HEADING, i] + step[2] + turn_spread * turn_noise[i]))


@inner
def put(particles: Floats, index: int, pose: Vector) -> None:
    heading = pose[2] - math.tau * math.floor(pose[2] / math.tau + 0.5)
    particles[X, index], particles[Y, index], particles[HEADING, index] = pose[0], pose[1], heading
    particles[COS, index], particles[SIN, index] = math.cos(heading), math.sin(heading)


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
            _weigh_line(particles, sightings.lines[index], cloud)
    best = -math.inf
    for i in range(count):
        best = max(best, particles[WEIGHT, i])
    for i in range(count):
        relative = particles[WEIGHT, i] - best
        particles[WEIGHT, i] = math.exp(relative) if relative > -12.0 else 0.0
    return math.exp(best / (sightings.landmark_count + sightings.line_count))


@inner
def _weigh_landmark(particles: Floats, landmark: Floats) -> None:
    """Gaussians in distance and in bearing. For the bearing's square stands 2 - 2 cos, which needs no wrapping."""
    seen_x, seen_y, field_x, field_y = landmark[0], landmark[1], landmark[2], landmark[3]
    distance = math.hypot(seen_x, seen_y) + 1e-9
    distance_weight = 0.5 / (_DISTANCE_NOISE + _DISTANCE_NOISE_PER_METRE * distance) ** 2
    bearing_weight = 1.0 / (_BEARING_NOISE + _DISTANCE_NOISE / distance) ** 2
    for i in range(particles.shape[1]):
        x, y, cos, sin = field_x - particles[X, i], field_y - particles[Y, i], particles[COS, i], particles[SIN, i]
        expected = math.sqrt(x * x + y * y) + 1e-9
        agreement = (x * (seen_x * cos - seen_y * sin) + y * (seen_x * sin + seen_y * cos)) / (expected * distance)
        particles[WEIGHT, i] -= distance_weight * (expected - distance) ** 2 + bearing_weight * (1.0 - agreement)


@inner
def _weigh_line(particles: Floats, ends: Floats, cloud: tuple[float, float]) -> None:
    """Each particle takes the field line that suits it best. Lines that no particle could mean are passed over."""
    x0, y0, corner0, x1, y1, corner1 = ends[0, 0], ends[0, 1], ends[0, 2] > 0, ends[1, 0], ends[1, 1], ends[1, 2] > 0
    distance = max(math.hypot(x0, y0), math.hypot(x1, y1))
    spread = _LINE_NOISE + _LINE_NOISE_PER_METRE * distance
    worst = 2.0 * _WORST_LINE * spread**2
    reach = math.sqrt(worst) + math.sqrt(2.0) * (cloud[0] + cloud[1] * distance)
    for i in range(particles.shape[1]):
        particles[_NEAREST, i] = worst
    for line in range(len(DIRECTED_LINES)):
        if DIRECTED_LINES[line, LENGTH] < math.hypot(x1 - x0, y1 - y0) - 4.0 * spread:
            continue
        if _line_miss(particles, 0, line, (x0, y0, corner0), (x1, y1, corner1)) > reach**2:
            continue
        for i in range(particles.shape[1]):
            cost = _line_miss(particles, i, line, (x0, y0, corner0), (x1, y1, corner1))
            particles[_NEAREST, i] = cost if cost < particles[_NEAREST, i] else particles[_NEAREST, i]
    for i in range(particles.shape[1]):
        particles[WEIGHT, i] -= particles[_NEAREST, i] * (0.5 / spread**2)


@inner
def _line_miss(
    particles: Floats, i: int, line: int, a: tuple[float, float, bool], b: tuple[float, float, bool]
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
