"""The physical world: the ball and the robots, in the world frame. A robot is known by its slot, a small integer."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from arena.physics import build
from arena.physics.collision import find_contacts
from arena.physics.records import BALL, BLOCK, BODY, BODY_COUNT, CONTACT, MAX_CONTACTS, MAX_ROBOTS, ROW, TREE
from arena.physics.stepper import advance
from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from soccer.nao import PART_COUNT


def body_index(slot: int, part: int = 0) -> int:
    """Return where a robot's part is in `World.bodies`. Part 0 is the torso."""
    return 1 + PART_COUNT * slot + part


class Saved(NamedTuple):
    bodies: Records
    trees: Records
    contacts: Records


class World:
    """Holds and steps all bodies. Callers may read `bodies`, `trees` and `contacts`, which `records.py` describes."""

    def __init__(self) -> None:
        self.bodies = np.zeros(BODY_COUNT, BODY)
        self.trees = np.zeros(1 + MAX_ROBOTS, TREE)
        self.bodies[:1] = build.ball()
        self.trees["start"] = [BALL, *map(body_index, range(MAX_ROBOTS))]
        self.trees["count"][0] = 1
        self._fixtures = build.fixtures()
        self._all_contacts = np.zeros(MAX_CONTACTS, CONTACT)
        self.contacts = self._all_contacts[:0]  # those that acted in the last step
        self._polygons = np.zeros((2, 16, 3))  # working space for colliding two boxes
        # Working space for `advance`.
        self._scratch = (
            np.zeros(BODY_COUNT, BLOCK),
            np.zeros(BODY_COUNT + 3 * MAX_CONTACTS, ROW),
            np.zeros(BODY_COUNT, np.int64),
            np.zeros((BODY_COUNT, 6)),
        )

    def add_robot(self, robot_type: int) -> int:
        """Create a robot where SimSpark does, in the air and facing +y, and return its slot.

        Raises `OverflowError` if all slots are taken.
        """
        free = np.flatnonzero(self.trees["count"] == 0)
        if len(free) == 0:
            raise OverflowError(f"The arena holds at most {MAX_ROBOTS} robots.")
        slot = int(free[0]) - 1
        template = build.robot(robot_type)
        self.trees["count"][slot + 1] = len(template)
        self.trees["idle_steps"][slot + 1] = 0
        self.bodies[body_index(slot) : body_index(slot + 1)] = 0
        parts = self.parts(slot)
        parts[:] = template
        parts["parent"][1:] += body_index(slot)
        parts["tree"] = slot + 1
        self.place_robot(slot, (0.0, -1.0, 1.5), math.pi / 2)
        return slot

    def remove_robot(self, slot: int) -> None:
        self.trees["count"][slot + 1] = 0

    def parts(self, slot: int) -> Records:
        """Return one robot's bodies, as a view of `bodies`."""
        return self.bodies[body_index(slot) : body_index(slot) + self.trees["count"][slot + 1]]

    def command(self, slot: int, speeds: Floats) -> None:
        """Set a robot's joint speeds in rad/s. A NaN keeps that joint's speed.

        As on SimSpark, a speed is clamped to the motor's maximum, and is discarded for a joint that is at a limit.
        """
        command_joints(self.bodies, self.trees, slot + 1, speeds)

    def step(self) -> int:
        """Advance by one cycle. Return how many linear systems had to be solved."""
        count = find_contacts(self.bodies, self.trees, self._fixtures, self._polygons, self._all_contacts)
        self.contacts = self._all_contacts[:count]
        return advance(self.bodies, self.trees, self.contacts, *self._scratch)

    def place_robot(
        self, slot: int, position: Sequence[float], heading: float | None = None, pitch: float = 0.0, roll: float = 0.0
    ) -> None:
        """Move the torso to `position` and stop the robot, keeping its joint angles.

        If a `heading` is given, the torso also takes that heading, and this `pitch` and `roll`.
        """
        parts = self.parts(slot)
        offsets = parts["position"] - parts["position"][0]
        if heading is not None:
            wanted = _product(_axis_quaternion(3, heading), _axis_quaternion(2, pitch))
            wanted = _product(wanted, _axis_quaternion(1, roll))
            conjugate = parts["quaternion"][0] * (1, -1, -1, -1)
            turn = _product(wanted, conjugate)
            matrix = _rotation_matrix(turn)
            parts["quaternion"] = parts["quaternion"] @ _left_product_matrix(turn).T
            parts["rotation"] = matrix @ parts["rotation"]
            offsets = offsets @ matrix.T
        parts["position"] = offsets + position
        parts["velocity"] = 0.0
        self.trees["idle_steps"][slot + 1] = 0

    def place_ball(self, position: Sequence[float] | None = None, velocity: Sequence[float] | None = None) -> None:
        """Set the ball's position and velocity. One that is None stays. A new velocity removes the spin."""
        if position is not None:
            self.bodies["position"][BALL] = position
        if velocity is not None:
            self.bodies["velocity"][BALL] = (*velocity, 0.0, 0.0, 0.0)
        self.trees["idle_steps"][0] = 0

    def save(self) -> Saved:
        """Return a copy of the world's state, for `restore`."""
        used = int((self.trees["start"] + self.trees["count"])[self.trees["count"] > 0].max())
        return Saved(self.bodies[:used].copy(), self.trees.copy(), self.contacts.copy())

    def restore(self, saved: Saved) -> None:
        self.bodies[: len(saved.bodies)] = saved.bodies
        self.trees[:] = saved.trees
        self.contacts = self._all_contacts[: len(saved.contacts)]
        self.contacts[:] = saved.contacts


@lean_kernel
def command_joints(bodies: Records, trees: Records, index: int, speeds: Floats) -> None:
    """Set the joint speeds of the tree with this `index`, as `World.command` describes."""
    tree = trees[index]
    for joint in range(tree.count - 1):
        body, speed = bodies[tree.start + 1 + joint], speeds[joint]
        if math.isnan(speed):
            continue
        if body.low < body.angle < body.high:
            body.speed = min(max(speed, -body.max_speed), body.max_speed)
        if speed != 0:
            tree.idle_steps = 0


def _axis_quaternion(component: int, angle: float) -> Floats:
    """Return the quaternion of a rotation about x (component 1), y (2) or z (3)."""
    quaternion = np.zeros(4)
    quaternion[0], quaternion[component] = math.cos(angle / 2), math.sin(angle / 2)
    return quaternion


def _left_product_matrix(quaternion: Floats) -> Floats:
    """Return the matrix that multiplies another quaternion by this one from the left."""
    w, x, y, z = quaternion.tolist()
    return np.array([[w, -x, -y, -z], [x, w, -z, y], [y, z, w, -x], [z, -y, x, w]])


def _product(a: Floats, b: Floats) -> Floats:
    """Return the normalised product of two quaternions."""
    product = _left_product_matrix(a) @ b
    return product / math.sqrt(product @ product)


def _rotation_matrix(quaternion: Floats) -> Floats:
    """Return the rotation v v^T + (w + [v]x)^2 of the unit quaternion (w, v)."""
    half = _left_product_matrix(quaternion)[1:, 1:]
    return np.outer(quaternion[1:], quaternion[1:]) + half @ half
