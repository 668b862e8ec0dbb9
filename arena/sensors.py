"""One robot's perceptors, with the server's noise and its rounding to two decimals."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from arena.physics.records import BALL
from arena.physics.world import World, body_index
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, kernel
from comms.simspark.percept import Truth, Vision
from soccer.field import CYCLE, GRAVITY, LANDMARKS, LINES
from soccer.nao import FORCE_SENSOR_PARTS, HEAD, JOINT_COUNT, PART_COUNT, SEEN_PARTS
from soccer.play_modes import Side
from soccer.vectors import Vector, add, load, norm, scale, store, subtract, unrotate

VISION_PERIOD = 3
HALF_VIEW = math.radians(60)
NEAREST = 0.1
CAMERA_OFFSET = 0.005  # the bound of each robot's fixed error
NOISE = (0.000965, math.radians(0.1480), math.radians(0.1225))  # distance (as a share of it), bearing, elevation
DEGREE = math.radians(1)


class Feeling(NamedTuple):
    """The fields of a `Percept` that come in every cycle."""

    gyro: Floats
    acceleration: Floats
    joints: Floats
    feet: Floats


class Sensors:
    def __init__(self, slot: int, rng: np.random.Generator) -> None:
        self._slot, self._rng = slot, rng
        self._offset = rng.uniform(-CAMERA_OFFSET, CAMERA_OFFSET, 3)
        self._memory = np.zeros((2, 3))  # the torso's last velocity, and the acceleration to report next

    def feel(self, world: World) -> Feeling:
        """Call this once after each step and the referee's moves: the accelerometer reports the call before."""
        values = feel_body(world.bodies, world.contacts, body_index(self._slot), self._memory)
        return Feeling(values[:3], values[3:6], values[6:30], values[30:].reshape(4, 6))

    def see(self, world: World, slots: Ints, players: Sequence[tuple[str, int]]) -> Vision:
        """What the camera sees now. `players` are the team name and number of the registered robots in `slots`."""
        noise = self._rng.standard_normal((len(LANDMARKS) + 1 + 2 * len(LINES) + len(slots) * len(SEEN_PARTS), 3))
        head = body_index(self._slot, HEAD)
        points, lines, parts, seen = _see(world.bodies, head, self._offset, slots, noise, LANDMARKS, LINES)
        return Vision(points[:-1], points[-1], lines, tuple([players[i] for i in seen.tolist()]), parts)

    def truth(self, world: World, side: Side) -> Truth:
        """The optional, exact part of vision, in the frame of the team on `side`."""
        head, sign = world.bodies[body_index(self._slot, HEAD)], side.sign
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


@kernel
def feel_body(bodies: Records, contacts: Records, start: int, memory: Floats) -> Floats:
    values, torso = np.empty(6 + JOINT_COUNT + 6 * len(FORCE_SENSOR_PARTS)), bodies[start]
    _store_rounded(values, unrotate(torso.rotation, load(torso.velocity, 3)), 0, DEGREE)
    _store_rounded(values, load(memory[1]), 3, 1.0)
    change = scale(subtract(load(torso.velocity), load(memory[0])), 1 / CYCLE)
    store(memory[0], load(torso.velocity))
    store(memory[1], unrotate(torso.rotation, add(change, (0.0, 0.0, GRAVITY))))
    for joint in range(JOINT_COUNT):
        values[6 + joint] = _rounded(bodies[start + 1 + joint].angle, DEGREE)
    for sensor, part in enumerate(FORCE_SENSOR_PARTS):
        _feel_force(bodies, contacts, start + part, values, 6 + JOINT_COUNT + 6 * sensor)
    return values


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


@kernel
def _see(
    bodies: Records, head: int, offset: Floats, slots: Ints, noise: Floats, landmarks: Floats, lines: Floats
) -> tuple[Floats, Floats, Floats, Ints]:
    """Landmarks then ball; the lines in view; the parts of the robots in view, and their places in `slots`."""
    rotation = bodies[head].rotation
    shift = subtract(load(offset), unrotate(rotation, load(bodies[head].position)))
    points = np.empty((len(landmarks) + 1, 3))
    for index in range(len(points)):
        point = load(landmarks[index]) if index < len(landmarks) else load(bodies[BALL].position)
        _observe(add(unrotate(rotation, point), shift), noise[index], points[index])
    used, seen_lines, line_count = len(points), np.empty((len(lines), 2, 3)), 0
    for line in lines:
        begin = add(unrotate(rotation, (line[0, 0], line[0, 1], 0.0)), shift)
        visible, begin, end = _cut(begin, add(unrotate(rotation, (line[1, 0], line[1, 1], 0.0)), shift))
        if visible:
            _report(begin, noise[used], seen_lines[line_count, 0])
            _report(end, noise[used + 1], seen_lines[line_count, 1])
            used, line_count = used + 2, line_count + 1
    parts, seen, count = np.empty((len(slots), len(SEEN_PARTS), 3)), np.empty(len(slots), np.int64), 0
    for index in range(len(slots)):
        seen[count], visible = index, False
        for place, part in enumerate(SEEN_PARTS):
            point = add(unrotate(rotation, load(bodies[1 + PART_COUNT * slots[index] + part].position)), shift)
            visible |= _observe(point, noise[used], parts[count, place])
            used += 1
        count += visible
    return points, seen_lines[:line_count], parts[:count], seen[:count]


@inner
def _in_view(point: Vector) -> bool:
    x, y, z = point
    slope = math.tan(HALF_VIEW)
    return abs(y) <= slope * x and z * z <= slope**2 * (x * x + y * y) and norm(point) > NEAREST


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
    polar[0] = _rounded(norm(point) * (1 + NOISE[0] * noise[0]), 1.0)
    polar[1] = _rounded(math.atan(y / x) + NOISE[1] * noise[1], DEGREE)
    polar[2] = _rounded(math.atan(z / math.sqrt(x * x + y * y)) + NOISE[2] * noise[2], DEGREE)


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
