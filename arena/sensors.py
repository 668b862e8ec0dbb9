"""The robots' perceptors, with the server's noise and its rounding to two decimals."""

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

VISION_PERIOD = 3
HALF_VIEW = math.radians(60)
NEAREST = 0.1
CAMERA_OFFSET = 0.005  # the bound of each robot's fixed error
NOISE = (0.000965, math.radians(0.1480), math.radians(0.1225))  # distance (as a share of it), bearing, elevation
DEGREE = math.radians(1)

# Where each sense starts among the values that a robot feels.
GYRO, ACCELERATION, JOINTS, FEET, FEELINGS = 0, 3, 6, 6 + JOINT_COUNT, 6 + JOINT_COUNT + 6 * len(FORCE_SENSOR_PARTS)

# Drawing Gaussian numbers would cost more than all else in a view, so each view reads these from a random place on.
_MOST_POINTS = len(LANDMARKS) + 1 + 2 * len(LINES) + MAX_ROBOTS * len(SEEN_PARTS)
_NOISE_STARTS = 2**14
_NOISE = np.random.default_rng(0).standard_normal((_NOISE_STARTS + _MOST_POINTS, 3)) * NOISE


class Sensors:
    """A robot is known by its slot."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self._offsets: dict[int, Vector] = {}
        self._memory = np.zeros((MAX_ROBOTS, 2, 3))  # a torso's last velocity, and the acceleration to report next

    def fit(self, slot: int) -> None:
        """For a new robot."""
        x, y, z = (self.random.uniform(-CAMERA_OFFSET, CAMERA_OFFSET) for _ in range(3))
        self._offsets[slot], self._memory[slot] = (x, y, z), 0.0

    def feel(self, world: World, slots: Ints) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
        """Each robot's gyro, acceleration, joints and feet.

        Call this once after each step and the referee's moves: the accelerometer reports the call before.
        """
        values = np.empty((len(slots), FEELINGS))
        _feel_all(world.bodies, world.contacts, slots, self._memory, values)
        gyros, accelerations, joints = values[:, :ACCELERATION], values[:, ACCELERATION:JOINTS], values[:, JOINTS:FEET]
        return zip(gyros, accelerations, joints, values[:, FEET:].reshape(-1, len(FORCE_SENSOR_PARTS), 6), strict=False)

    def see(self, world: World, slot: int, slots: Ints, players: Sequence[tuple[str, int]]) -> Vision:
        """What a camera sees now. `players` are the team name and number of the registered robots in `slots`."""
        points, lines = np.empty((len(LANDMARKS) + 1, 3)), np.empty((len(LINES), 2, 3))
        parts, seen = np.empty((len(slots), len(SEEN_PARTS), 3)), np.empty(len(slots), np.bool_)
        noise = _NOISE[int(self.random.random() * _NOISE_STARTS) :]
        head, offset = body_index(slot, HEAD), self._offsets[slot]
        line_count = _see(world.bodies, head, offset, slots, noise, points, lines, parts, seen)
        in_view = tuple(compress(players, seen.tolist()))
        return make(Vision, (points[:-1], points[-1], lines[:line_count], in_view, parts[: len(in_view)]))

    @staticmethod
    def truth(world: World, slot: int, side: Side) -> Truth:
        """The optional, exact part of vision, in the frame of the team on `side`."""
        head, sign = world.bodies[body_index(slot, HEAD)], side.sign
        (x, y, z), (ball_x, ball_y, ball_z) = head["position"].tolist(), world.bodies["position"][BALL].tolist()
        heading = math.atan2(sign * head["rotation"][1, 0], sign * head["rotation"][0, 0])
        return Truth((sign * x, sign * y, z), heading, (sign * ball_x, sign * ball_y, ball_z))


@inner
def _rounded(value: float, unit: float) -> float:
    """What is left of `value` after it is written in `unit`s with two decimals."""
    return math.floor(value * (100 / unit) + 0.5) / 100 * unit


@inner
def _store_rounded(array: Floats, vector: Vector, start: int, unit: float) -> None:
    for k in range(3):
        array[start + k] = _rounded(vector[k], unit)


@lean_kernel
def _feel_all(bodies: Records, contacts: Records, slots: Ints, memory: Floats, values: Floats) -> None:
    for index in range(len(slots)):
        _feel(bodies, contacts, 1 + PART_COUNT * slots[index], memory[slots[index]], values[index])


@kernel
def feel_body(bodies: Records, contacts: Records, start: int, memory: Floats) -> Floats:
    """For one robot, whose torso is the body `start`."""
    values = np.empty(FEELINGS)
    _feel(bodies, contacts, start, memory, values)
    return values


@inner
def _feel(bodies: Records, contacts: Records, start: int, memory: Floats, values: Floats) -> None:
    torso = bodies[start]
    _store_rounded(values, unrotate(torso.rotation, load(torso.velocity, 3)), GYRO, DEGREE)
    _store_rounded(values, load(memory[1]), ACCELERATION, 1.0)
    change = scale(subtract(load(torso.velocity), load(memory[0])), 1 / CYCLE)
    store(memory[0], load(torso.velocity))
    store(memory[1], unrotate(torso.rotation, add(change, (0.0, 0.0, GRAVITY))))
    for joint in range(JOINT_COUNT):
        values[JOINTS + joint] = _rounded(bodies[start + 1 + joint].angle, DEGREE)
    first, last = len(contacts), 0  # of the contacts that are the robot's own
    for number in range(len(contacts)):
        if 0 <= contacts[number].first - start < PART_COUNT or 0 <= contacts[number].second - start < PART_COUNT:
            first, last = min(first, number), number
    for sensor in range(len(FORCE_SENSOR_PARTS)):
        _feel_force(bodies, contacts[first : last + 1], start + FORCE_SENSOR_PARTS[sensor], values, FEET + 6 * sensor)


@inner
def _feel_force(bodies: Records, contacts: Records, index: int, values: Floats, start: int) -> None:
    """The force-weighted mean contact point and the summed force, in the part's axes."""
    centre, total, weights = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), 0.0
    for number in range(len(contacts)):
        contact = contacts[number]
        if contact.first == index or contact.second == index:
            force = scale(load(contact.force), 1.0 if contact.first == index else -1.0)
            centre, total = add(centre, scale(load(contact.point), norm(force))), add(total, force)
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
    """Fill in landmarks then ball, the lines in view, and the parts of the robots that are `seen`. Counts the lines."""
    rotation = bodies[head].rotation
    shift = subtract(offset, unrotate(rotation, load(bodies[head].position)))
    for index in range(len(points)):
        point = load(LANDMARKS[index]) if index < len(LANDMARKS) else load(bodies[BALL].position)
        _observe(add(unrotate(rotation, point), shift), noise[index], points[index])
    used, line_count, count = len(points), 0, 0
    for index in range(len(LINES)):
        begin = add(unrotate(rotation, (LINES[index, 0, 0], LINES[index, 0, 1], 0.0)), shift)
        visible, begin, end = _cut(begin, add(unrotate(rotation, (LINES[index, 1, 0], LINES[index, 1, 1], 0.0)), shift))
        if visible:
            _report(begin, noise[used], lines[line_count, 0])
            _report(end, noise[used + 1], lines[line_count, 1])
            used, line_count = used + 2, line_count + 1
    for index in range(len(slots)):
        seen[index] = False
        for place in range(len(SEEN_PARTS)):
            point = load(bodies[1 + PART_COUNT * slots[index] + SEEN_PARTS[place]].position)
            if _observe(add(unrotate(rotation, point), shift), noise[used], parts[count, place]):
                seen[index], used = True, used + 1
        count += seen[index]
    return line_count


@inner
def _in_view(point: Vector) -> bool:
    x, y, z = point
    slope = math.tan(HALF_VIEW)
    return abs(y) <= slope * x and z * z <= slope**2 * (x * x + y * y) and dot(point, point) > NEAREST**2


@inner
def _observe(point: Vector, noise: Floats, polar: Floats) -> bool:
    if _in_view(point):
        _report(point, noise, polar)
        return True
    store(polar, (math.nan, math.nan, math.nan))
    return False


@inner
def _report(point: Vector, noise: Floats, polar: Floats) -> None:
    x, y, z = point
    polar[0] = _rounded(norm(point) * (1 + noise[0]), 1.0)
    polar[1] = _rounded(math.atan(y / x) + noise[1], DEGREE)
    polar[2] = _rounded(math.atan(z / math.sqrt(x * x + y * y)) + noise[2], DEGREE)


@inner
def _cut(begin: Vector, end: Vector) -> tuple[bool, Vector, Vector]:
    """A line's visible part. The server cuts at the sides of a pyramid, a little narrower than the view's corners."""
    see_begin, see_end = _in_view(begin), _in_view(end)
    if see_begin and see_end:
        return True, begin, end
    slope, enter, leave = math.tan(HALF_VIEW), 0.0, 1.0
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
