"""Many robots, each on an endless field of its own with a ball and a rival, stepped by one compiled call.

A cycle runs the very kernels of a match: joint control, physics, the rounded sensors and the body model. As on the
server, a command shows in the percept after the next. There is no vision and no referee.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from agents.motion.status import Posture
from agents.nao.body.kinematics import skeleton
from agents.nao.body.model import body_memory, update_body
from agents.nao.body.state import BodyState
from agents.nao.motion.joint_control import write_speeds
from arena.physics.collision import find_contacts
from arena.physics.records import BALL, BLOCK, BODY, CONTACT, ROW
from arena.physics.stepper import IDLE_STEPS, advance
from arena.physics.world import World, body_index, command_joints
from arena.self_collision import colliding_limbs
from arena.sensors import feel_body
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel
from soccer.nao import JOINT_COUNT, LEFT_FOOT, PART_COUNT, RIGHT_FOOT, robot_model

_TORSO = body_index(0)
_RIVAL = body_index(1)  # its torso
_RIVAL_TREE = 2
_BODIES = body_index(2)
_CONTACTS = 256
_POSTURES = tuple(Posture)


class Senses(NamedTuple):
    """All that the players know: a row for each robot, with the fields of `BodyState`."""

    joints: Floats
    gyro: Floats
    acceleration: Floats
    up: Floats
    foot_loads: Floats
    posture: Ints  # 0 is upright
    positions: Floats
    rotations: Floats

    def body(self, index: int) -> BodyState:
        joints, gyro, acceleration, up, loads, posture, positions, rotations = (field[index] for field in self)
        return BodyState(joints, gyro, up, (loads[0], loads[1]), _POSTURES[posture], positions, rotations, acceleration)


class _Hidden(NamedTuple):
    bodies: Records
    trees: Records
    sensor_memory: Floats
    body_memory: Records
    in_flight: Floats
    fouled: Bools


class _Scratch(NamedTuple):
    """One worker's. Nothing in it lasts from one robot to the next."""

    fixtures: Records
    polygons: Floats
    contacts: Records
    blocks: Records
    rows: Records
    order: Ints
    velocities: Floats
    speeds: Floats


def _new_scratch() -> _Scratch:
    collisions = np.zeros(0, BODY), np.zeros((2, 16, 3)), np.zeros(_CONTACTS, CONTACT)
    equations = np.zeros(_BODIES, BLOCK), np.zeros(_BODIES + 3 * _CONTACTS, ROW)
    return _Scratch(*collisions, *equations, np.zeros(_BODIES, np.int64), np.zeros((_BODIES, 6)), np.zeros(JOINT_COUNT))


class Robots:
    """`senses` is for observations. The rest is the truth, for rewards alone."""

    def __init__(self, count: int, robot_type: int, workers: int = 1) -> None:
        """Every robot hangs at the origin with straight legs, facing +x. Balls and rivals are yet to be placed."""
        self.count, self.robot_type, model = count, robot_type, robot_model(robot_type)
        world = World()
        world.place_robot(world.add_robot(robot_type), (0.0, 0.0, model.standing_height), 0.0)
        world.trees["count"][BALL] = 0
        self._hidden = _Hidden(
            np.tile(world.bodies[:_BODIES], (count, 1)),
            np.tile(world.trees[: _RIVAL_TREE + 1], (count, 1)),
            np.zeros((count, 2, 3)),
            np.tile(body_memory(robot_type), (count, 1)),
            np.zeros((count, JOINT_COUNT)),
            np.zeros(count, bool),
        )
        joints, gyro, acceleration, up, loads = (np.zeros((count, size)) for size in (JOINT_COUNT, 3, 3, 3, 2))
        parts = np.zeros((count, PART_COUNT, 3)), np.zeros((count, PART_COUNT, 3, 3))
        self.senses = Senses(joints, gyro, acceleration, up, loads, np.zeros(count, np.int64), *parts)
        self._model = skeleton(model), model.limits, model.max_speeds
        shares = np.array_split(np.arange(count), workers)
        self._shares = [(share, _new_scratch()) for share in shares]
        self._pool = ThreadPoolExecutor(workers)  # it starts no thread until it is used

    def cycle(self, targets: Floats, late: Bools | None = None) -> None:
        """Reply to the last percepts with target angles, and get the next. A `late` robot's reply is lost."""
        late = np.zeros(self.count, bool) if late is None else late
        own, *others = [(*share, self._hidden, self.senses, self._model, targets, late) for share in self._shares]
        jobs = [self._pool.submit(_cycle, *arguments) for arguments in others]
        _cycle(*own)
        for job in jobs:
            job.result()

    def copy(self, chosen: Ints, source: "Robots", originals: Ints) -> None:
        """Make the `chosen` robots what the `originals` of `source` are now, body and mind."""
        for own, other in zip((*self._hidden, *self.senses), (*source._hidden, *source.senses), strict=True):
            own[chosen] = other[originals]
        self._hidden.fouled[chosen] = False

    def push(self, chosen: Ints, changes: Floats) -> None:
        """Add a velocity (x, y) to each chosen robot."""
        self._hidden.bodies["velocity"][chosen, _TORSO:_RIVAL, :2] += changes[:, None]

    def lift(self, chosen: Ints, heights: Floats) -> None:
        """Stop each chosen robot dead and raise it, as a referee does who moves it."""
        self._hidden.bodies["velocity"][chosen, _TORSO:_RIVAL] = 0.0
        self._hidden.bodies["position"][chosen, _TORSO:_RIVAL, 2] += heights[:, None]

    def place_rival(self, chosen: Ints, model: "Robots", points: Floats) -> None:
        """Stand a copy of the first robot of `model` at (x, y). It holds still, and costs nothing until touched."""
        bodies, trees = self._hidden.bodies, self._hidden.trees[:, _RIVAL_TREE]
        rival = model._hidden.bodies[0, _TORSO:_RIVAL].copy()
        rival["parent"][1:] += PART_COUNT
        rival["tree"], rival["speed"], rival["velocity"] = _RIVAL_TREE, 0.0, 0.0
        bodies[chosen, _RIVAL:] = rival
        bodies["position"][chosen, _RIVAL:, :2] += points[:, None] - rival["position"][0, :2]
        trees["count"][chosen], trees["idle_steps"][chosen] = model._hidden.trees["count"][0, 1], IDLE_STEPS

    def remove_rival(self, chosen: Ints) -> None:
        self._hidden.trees["count"][chosen, _RIVAL_TREE] = 0

    def place_ball(self, chosen: Ints, points: Floats) -> None:
        """Put a resting ball at (x, y) on each chosen robot's field."""
        balls, trees = self.ball, self._hidden.trees[:, BALL]
        balls["position"][chosen, :2], balls["position"][chosen, 2] = points, balls["size"][chosen, 0]
        balls["velocity"][chosen], trees["count"][chosen], trees["idle_steps"][chosen] = 0.0, 1, 0

    def roll_ball(self, chosen: Ints, velocities: Floats) -> None:
        """Set each chosen robot's ball rolling at (x, y)."""
        balls = self.ball
        balls["velocity"][chosen, :2] = velocities
        balls["velocity"][chosen, 3:5] = velocities[:, ::-1] * (-1, 1) / balls["size"][chosen, :1]

    @property
    def ball(self) -> Records:
        """With the fields `position`, `rotation` and `velocity`, as has `torso`."""
        return self._hidden.bodies[:, BALL]

    @property
    def torso(self) -> Records:
        return self._hidden.bodies[:, _TORSO]

    @property
    def feet(self) -> Records:
        """The left and the right one of each robot."""
        return self._hidden.bodies[:, _TORSO + LEFT_FOOT : _TORSO + RIGHT_FOOT + 1 : RIGHT_FOOT - LEFT_FOOT]

    @property
    def heading(self) -> Floats:
        """Of the ground frame of `senses`."""
        quaternion = self.torso["quaternion"]
        return np.asarray(2 * np.arctan2(quaternion[:, 3], quaternion[:, 0]))

    @property
    def centre_of_mass(self) -> Floats:
        return _centres_of_mass(self._hidden.bodies)

    @property
    def failed(self) -> Bools:
        """The player believes that it is falling, or a referee would have frozen a limb for self-collision."""
        return np.asarray((self.senses.posture != 0) | self._hidden.fouled)


@kernel
def _cycle(
    share: Ints,
    scratch: _Scratch,
    hidden: _Hidden,
    senses: Senses,
    model: tuple[Records, Floats, Floats],
    targets: Floats,
    late: Bools,
) -> None:
    (parts, limits, max_speeds), speeds = model, scratch.speeds
    for index in share:
        bodies, trees = hidden.bodies[index], hidden.trees[index]
        write_speeds(senses.joints[index], targets[index], limits, max_speeds, hidden.in_flight[index], speeds)
        contacts = scratch.contacts[
            : find_contacts(bodies, trees, scratch.fixtures, scratch.polygons, scratch.contacts)
        ]
        advance(bodies, trees, contacts, scratch.blocks, scratch.rows, scratch.order, scratch.velocities)
        hidden.fouled[index] |= colliding_limbs(bodies, _TORSO, trees[1].count) != 0
        feeling = feel_body(bodies, contacts, _TORSO, hidden.sensor_memory[index])
        _sense(hidden.body_memory[index], parts, feeling, senses, index)
        if not late[index]:
            for joint in range(len(limits)):
                speeds[joint] = math.floor(speeds[joint] * 1e4 + 0.5) / 1e4  # as written on the wire
            command_joints(bodies, trees, 1, speeds)


@inner
def _sense(memory: Records, parts: Records, feeling: Floats, senses: Senses, index: int) -> None:
    gyro, acceleration, joints = senses.gyro[index], senses.acceleration[index], senses.joints[index]
    for axis in range(3):
        gyro[axis], acceleration[axis] = feeling[axis], feeling[3 + axis]
    for joint in range(JOINT_COUNT):
        joints[joint] = feeling[6 + joint]
    feet, no_landmarks, no_lines = feeling[6 + JOINT_COUNT :].reshape((4, 6)), np.empty((0, 3)), np.empty((0, 2, 3))
    loads, senses.posture[index] = update_body(
        memory, parts, 0.0, False, gyro, acceleration, joints, feet, no_landmarks, no_lines,
        senses.up[index], senses.positions[index], senses.rotations[index],
    )  # fmt: skip
    senses.foot_loads[index, 0], senses.foot_loads[index, 1] = loads


@kernel
def _centres_of_mass(bodies: Records) -> Floats:
    centres = np.zeros((len(bodies), 3))
    for index in range(len(bodies)):
        mass = 0.0
        for part in range(_TORSO, _RIVAL):
            body = bodies[index, part]
            mass += body.mass
            for axis in range(3):
                centres[index, axis] += (body.position[axis] - centres[index, axis]) * body.mass / mass
    return centres
