"""The robots' sensors, with SimSpark's noise and its rounding to two decimals."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from random import Random

import numpy as np

from arena.physics.records import BALL, MAX_ROBOTS
from arena.physics.world import World, body_index
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel, lean_kernel
from basics.tuples import make
from comms.simspark.percept import Truth, Vision
from soccer.field import CYCLE, GRAVITY, LANDMARKS, LINES
from soccer.nao import FORCE_SENSOR_PARTS, HEAD, JOINT_COUNT, PART_COUNT, SEEN_PARTS
from soccer.play_modes import Side
from soccer.vectors import Vector, add, dot, load, norm, scale, store, subtract, unrotate

VISION_PERIOD = 3  # cycles from one view to the next
HALF_VIEW = math.radians(60)  # from the view's axis to its edge
NEAREST = 0.1  # m; the camera sees nothing nearer
CAMERA_OFFSET = 0.005  # m; each robot's camera is off its place by a fixed error, up to this much on each axis
# The standard deviations of a distance (as a share of it), a bearing and an elevation.
NOISE = (0.000965, math.radians(0.1480), math.radians(0.1225))
DEGREE = math.radians(1)

# Where each sense starts in the one array that holds a robot's readings, apart from vision.
GYRO = 0
ACCELERATION = 3
JOINTS = 6
FEET = JOINTS + JOINT_COUNT
BODY_VALUES = FEET + 6 * len(FORCE_SENSOR_PARTS)  # the length of that array

# Drawing Gaussian numbers would cost more than all the rest of a view. So they are drawn once, and each view reads
# them from a random place on.
_MAX_POINTS = len(LANDMARKS) + 1 + 2 * len(LINES) + MAX_ROBOTS * len(SEEN_PARTS)
_NOISE_STARTS = 2**14
_NOISE = np.random.default_rng(0).standard_normal((_NOISE_STARTS + _MAX_POINTS, 3)) * NOISE


class Sensors:
    """The sensors of all robots in one world. A robot is known by its slot."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self._offsets: dict[int, Vector] = {}
        self._memory = np.zeros((MAX_ROBOTS, 2, 3))  # a torso's last velocity, and the acceleration to report next

    def fit(self, slot: int) -> None:
        """Give a new robot its camera's fixed error, and an accelerometer at rest."""
        x, y, z = (self.random.uniform(-CAMERA_OFFSET, CAMERA_OFFSET) for _ in range(3))
        self._offsets[slot] = x, y, z
        self._memory[slot] = 0.0

    def feel(self, world: World, slots: Ints) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
        """Return each robot's gyro, accelerometer, joint angles and force sensors.

        Call this exactly once in each cycle, after the physics and the referee. The accelerometer is a cycle late, and
        reports what the call before measured.
        """
        values = np.empty((len(slots), BODY_VALUES))
        _read_all_bodies(world.bodies, world.contacts, slots, self._memory, values)
        gyros = values[:, GYRO:ACCELERATION]
        accelerations = values[:, ACCELERATION:JOINTS]
        joints = values[:, JOINTS:FEET]
        feet = values[:, FEET:].reshape(-1, len(FORCE_SENSOR_PARTS), 6)
        return zip(gyros, accelerations, joints, feet, strict=False)

    def see(self, world: World, slot: int, slots: Ints, players: Sequence[tuple[str, int]]) -> Vision:
        """Return what one robot sees. `players` holds the team name and number of each robot in `slots`."""
        points = np.empty((len(LANDMARKS) + 1, 3))  # the landmarks, then the ball
        lines = np.empty((len(LINES), 2, 3))
        parts = np.empty((len(slots), len(SEEN_PARTS), 3))
        seen = np.empty(len(slots), np.bool_)
        noise = _NOISE[int(self.random.random() * _NOISE_STARTS) :]
        head, offset = body_index(slot, HEAD), self._offsets[slot]
        line_count = _see(world.bodies, head, offset, slots, noise, points, lines, parts, seen)
        in_view = tuple(compress(players, seen.tolist()))
        return make(Vision, (points[:-1], points[-1], lines[:line_count], in_view, parts[: len(in_view)]))

    @staticmethod
    def truth(world: World, slot: int, side: Side) -> Truth:
        """Return the true places of a robot's head and of the ball, in the frame of the team on `side`."""
        head, sign = world.bodies[body_index(slot, HEAD)], side.sign
        x, y, z = head["position"].tolist()
        ball_x, ball_y, ball_z = world.bodies["position"][BALL].tolist()
        heading = math.atan2(sign * head["rotation"][1, 0], sign * head["rotation"][0, 0])
        return Truth((sign * x, sign * y, z), heading, (sign * ball_x, sign * ball_y, ball_z))


@inner
def _rounded(value: float, unit: float) -> float:
    """Return `value` as it is after being written in multiples of `unit` with two decimals."""
    return math.floor(value * (100 / unit) + 0.5) / 100 * unit


@inner
def _store_rounded(array: Floats, vector: Vector, start: int, unit: float) -> None:
    for k in range(3):
        array[start + k] = _rounded(vector[k], unit)


@lean_kernel
def _read_all_bodies(bodies: Records, contacts: Records, slots: Ints, memory: Floats, values: Floats) -> None:
    for index in range(len(slots)):
        _read_body(bodies, contacts, 1 + PART_COUNT * slots[index], memory[slots[index]], values[index])


@kernel
def feel_body(bodies: Records, contacts: Records, start: int, memory: Floats) -> Floats:
    """Return the readings of the one robot whose torso is the body `start`, laid out by `GYRO` to `FEET`."""
    values = np.empty(BODY_VALUES)
    _read_body(bodies, contacts, start, memory, values)
    return values


@inner
def _read_body(bodies: Records, contacts: Records, start: int, memory: Floats, values: Floats) -> None:
    torso = bodies[start]
    _store_rounded(values, unrotate(torso.rotation, load(torso.velocity, 3)), GYRO, DEGREE)
    _store_rounded(values, load(memory[1]), ACCELERATION, 1.0)
    change = scale(subtract(load(torso.velocity), load(memory[0])), 1 / CYCLE)
    store(memory[0], load(torso.velocity))
    store(memory[1], unrotate(torso.rotation, add(change, (0.0, 0.0, GRAVITY))))
    for joint in range(JOINT_COUNT):
        values[JOINTS + joint] = _rounded(bodies[start + 1 + joint].angle, DEGREE)
    first, last = len(contacts), 0  # the range in which this robot's contacts lie
    for number in range(len(contacts)):
        if 0 <= contacts[number].first - start < PART_COUNT or 0 <= contacts[number].second - start < PART_COUNT:
            first, last = min(first, number), number
    for sensor in range(len(FORCE_SENSOR_PARTS)):
        _read_force_sensor(
            bodies, contacts[first : last + 1], start + FORCE_SENSOR_PARTS[sensor], values, FEET + 6 * sensor
        )


@inner
def _read_force_sensor(bodies: Records, contacts: Records, index: int, values: Floats, start: int) -> None:
    """Write the force-weighted mean contact point of body `index`, and the sum of the forces on it.

    Both are in that body's frame, and NaN if nothing touches it.
    """
    centre = (0.0, 0.0, 0.0)  # the sum of the contact points, each weighted by the size of its force
    total = (0.0, 0.0, 0.0)
    weights = 0.0
    for number in range(len(contacts)):
        contact = contacts[number]
        if contact.first == index or contact.second == index:
            force = scale(load(contact.force), 1.0 if contact.first == index else -1.0)
            centre = add(centre, scale(load(contact.point), norm(force)))
            total = add(total, force)
            weights += norm(force)
    if weights == 0:
        for k in range(6):
            values[start + k] = math.nan
        return
    body = bodies[index]
    point = subtract(scale(centre, 1 / weights), load(body.position))
    _store_rounded(values, unrotate(body.rotation, point), start, 1.0)
    _store_rounded(values, unrotate(body.rotation, total), start + 3, 1.0)


@lean_kernel
def _see(
    bodies: Records,
    head: int,
    offset: Vector,
    slots: Ints,
    noise: Floats,
    points: Floats,
    lines: Floats,
    parts: Floats,
    seen: Bools,
) -> int:
    """Fill in the landmarks and the ball, the lines in view, and the parts of the robots that are `seen`.

    Return the number of lines.
    """
    rotation = bodies[head].rotation
    shift = subtract(offset, unrotate(rotation, load(bodies[head].position)))
    for index in range(len(points)):
        point = load(LANDMARKS[index]) if index < len(LANDMARKS) else load(bodies[BALL].position)
        _observe(add(unrotate(rotation, point), shift), noise[index], points[index])

    used = len(points)  # rows of `noise`
    line_count = 0
    for index in range(len(LINES)):
        begin = add(unrotate(rotation, (LINES[index, 0, 0], LINES[index, 0, 1], 0.0)), shift)
        end = add(unrotate(rotation, (LINES[index, 1, 0], LINES[index, 1, 1], 0.0)), shift)
        visible, begin, end = _clip_line(begin, end)
        if visible:
            _write_polar(begin, noise[used], lines[line_count, 0])
            _write_polar(end, noise[used + 1], lines[line_count, 1])
            used += 2
            line_count += 1

    count = 0  # of the robots seen so far
    for index in range(len(slots)):
        seen[index] = False
        for place in range(len(SEEN_PARTS)):
            point = load(bodies[1 + PART_COUNT * slots[index] + SEEN_PARTS[place]].position)
            if _observe(add(unrotate(rotation, point), shift), noise[used], parts[count, place]):
                seen[index] = True
                used += 1
        count += seen[index]
    return line_count


@inner
def _in_view(point: Vector) -> bool:
    x, y, z = point
    slope = math.tan(HALF_VIEW)
    return abs(y) <= slope * x and z * z <= slope**2 * (x * x + y * y) and dot(point, point) > NEAREST**2


@inner
def _observe(point: Vector, noise: Floats, polar: Floats) -> bool:
    """Write the noisy reading of a point in the camera's frame, or NaN. Return whether it is in view."""
    if _in_view(point):
        _write_polar(point, noise, polar)
        return True
    store(polar, (math.nan, math.nan, math.nan))
    return False


@inner
def _write_polar(point: Vector, noise: Floats, polar: Floats) -> None:
    x, y, z = point
    polar[0] = _rounded(norm(point) * (1 + noise[0]), 1.0)
    polar[1] = _rounded(math.atan(y / x) + noise[1], DEGREE)
    polar[2] = _rounded(math.atan(z / math.sqrt(x * x + y * y)) + noise[2], DEGREE)


@inner
def _clip_line(begin: Vector, end: Vector) -> tuple[bool, Vector, Vector]:
    """Return whether any of a line in the camera's frame is visible, and the two ends of that part.

    SimSpark cuts lines at the sides of a pyramid, which is a little narrower than the view at its corners.
    """
    see_begin, see_end = _in_view(begin), _in_view(end)
    if see_begin and see_end:
        return True, begin, end
    slope = math.tan(HALF_VIEW)
    enter, leave = 0.0, 1.0  # the shares of the way from `begin` to `end` between which the line is inside
    for axis, sign in ((1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)):
        out_begin, out_end = sign * begin[axis] - slope * begin[0], sign * end[axis] - slope * end[0]
        if out_begin > 0 and out_end > 0:
            return False, begin, end
        if out_begin > 0:
            enter = max(enter, out_begin / (out_begin - out_end))
        elif out_end > 0:
            leave = min(leave, out_begin / (out_begin - out_end))
    along = subtract(end, begin)
    first, last = add(begin, scale(along, enter)), add(begin, scale(along, leave))
    return enter < leave and min(first[0], last[0]) >= NEAREST, first, last
