"""One cycle of many NAOs, in one compiled call.

It runs the very kernels of a match: joint control, physics, the rounded sensors, the body model and the speedometer.
"""

import math
from typing import NamedTuple

import numpy as np

from agents.nao.body.model import update_body
from agents.nao.motion.joint_control import write_speeds
from agents.nao.skills.speedometer import measure
from arena.physics.articulated import LINK, advance_alone
from arena.physics.collision import find_contacts
from arena.physics.records import BLOCK, BODY, CONTACT, ROW
from arena.physics.stepper import advance
from arena.physics.world import body_index, command_joints
from arena.self_collision import colliding_limbs
from arena.sensors import feel_body
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, PART_COUNT
from soccer.vectors import add, load, scale, store

# Each robot's world has three trees of bodies: the ball, the robot and a rival.
ROBOT_TREE = 1
RIVAL_TREE = 2
TORSO_BODY = body_index(0)
RIVAL_TORSO_BODY = body_index(1)
BODY_COUNT = body_index(2)

_MAX_CONTACTS = 256
_SPEED_DIGITS = 1e4  # A joint's speed is sent with four decimals.


class Worlds(NamedTuple):
    """The state that a skill does not sense, with a row for each robot."""

    bodies: Records
    trees: Records
    sensor_memory: Floats
    body_memory: Records
    speedometers: Records
    speeds_in_flight: Floats
    fouled: Bools  # A limb has passed through the robot's own body.
    centre_of_mass: Floats


class Percepts(NamedTuple):
    """The fields of `NaoSenses` that a cycle reads or writes."""

    targets: Floats
    joints: Floats
    joint_speeds: Floats
    gyro: Floats
    acceleration: Floats
    up: Floats
    velocity: Floats
    foot_loads: Floats
    posture_index: Ints
    positions: Floats
    rotations: Floats


class RobotFacts(NamedTuple):
    skeleton: Records
    joint_limits: Floats
    max_speeds: Floats


class Scratch(NamedTuple):
    """One thread's working memory. Nothing in it lasts from one robot to the next."""

    fixtures: Records
    polygons: Floats
    contacts: Records
    links: Records
    blocks: Records
    rows: Records
    places: Ints
    velocities: Floats
    speeds: Floats


def new_scratch() -> Scratch:
    return Scratch(
        fixtures=np.zeros(0, BODY),
        polygons=np.zeros((2, 16, 3)),
        contacts=np.zeros(_MAX_CONTACTS, CONTACT),
        links=np.zeros(PART_COUNT, LINK),
        blocks=np.zeros(BODY_COUNT, BLOCK),
        rows=np.zeros(BODY_COUNT + 3 * _MAX_CONTACTS, ROW),
        places=np.zeros(BODY_COUNT, np.int64),
        velocities=np.zeros((BODY_COUNT, 6)),
        speeds=np.zeros(JOINT_COUNT),
    )


@kernel
def run_cycle(
    robots: Ints, scratch: Scratch, worlds: Worlds, percepts: Percepts, facts: RobotFacts, late: Bools, exact: bool
) -> None:
    speeds = scratch.speeds
    for robot in robots:
        bodies = worlds.bodies[robot]
        trees = worlds.trees[robot]
        joints = percepts.joints[robot]
        targets = percepts.targets[robot]
        write_speeds(joints, targets, facts.joint_limits, facts.max_speeds, worlds.speeds_in_flight[robot], speeds)
        contacts = _step_physics(bodies, trees, scratch, exact)
        worlds.fouled[robot] |= colliding_limbs(bodies, TORSO_BODY, trees[ROBOT_TREE].count) != 0
        _find_centre_of_mass(bodies, worlds.centre_of_mass[robot])
        feelings = feel_body(bodies, contacts, TORSO_BODY, worlds.sensor_memory[robot])
        _perceive(feelings, worlds, percepts, facts.skeleton, robot)
        if not late[robot]:
            for joint in range(len(facts.joint_limits)):
                speeds[joint] = math.floor(speeds[joint] * _SPEED_DIGITS + 0.5) / _SPEED_DIGITS
            command_joints(bodies, trees, ROBOT_TREE, speeds)


@inner
def _step_physics(bodies: Records, trees: Records, scratch: Scratch, exact: bool) -> Records:
    """Move the ball, the robot and the rival, and return the contacts that acted."""
    contacts = scratch.contacts[: find_contacts(bodies, trees, scratch.fixtures, scratch.polygons, scratch.contacts)]
    robot = trees[ROBOT_TREE]
    part_count = robot.count
    if not exact and advance_alone(bodies, robot, contacts, scratch.links, scratch.blocks, scratch.rows):
        robot.count = 0  # The exact stepper then passes over it.
    advance(bodies, trees, contacts, scratch.blocks, scratch.rows, scratch.places, scratch.velocities)
    robot.count = part_count
    return contacts


@inner
def _find_centre_of_mass(bodies: Records, centre: Floats) -> None:
    moment = (0.0, 0.0, 0.0)
    mass = 0.0
    for index in range(TORSO_BODY, RIVAL_TORSO_BODY):
        moment = add(moment, scale(load(bodies[index].position), bodies[index].mass))
        mass += bodies[index].mass
    store(centre, scale(moment, 1.0 / mass))


@inner
def _perceive(feelings: Floats, worlds: Worlds, percepts: Percepts, skeleton: Records, robot: int) -> None:
    """Run the body model and the speedometer on the sensors' values: gyro, accelerometer, joints and feet."""
    gyro = percepts.gyro[robot]
    acceleration = percepts.acceleration[robot]
    joints = percepts.joints[robot]
    positions = percepts.positions[robot]
    rotations = percepts.rotations[robot]
    store(gyro, load(feelings))
    store(acceleration, load(feelings, 3))
    for joint in range(JOINT_COUNT):
        percepts.joint_speeds[robot, joint] = (feelings[6 + joint] - joints[joint]) / CYCLE
        joints[joint] = feelings[6 + joint]
    feet = feelings[6 + JOINT_COUNT :].reshape((4, 6))
    no_landmarks = feelings[:0].reshape((0, 3))
    no_lines = feelings[:0].reshape((0, 2, 3))
    loads, percepts.posture_index[robot] = update_body(
        worlds.body_memory[robot], skeleton, 0.0, False, gyro, acceleration, joints, feet, no_landmarks, no_lines,
        percepts.up[robot], positions, rotations,
    )  # fmt: skip
    percepts.foot_loads[robot, 0], percepts.foot_loads[robot, 1] = loads
    speedometer = worlds.speedometers[robot]
    measure(speedometer, load(gyro), load(acceleration), loads, positions, rotations)
    store(percepts.velocity[robot], load(speedometer.velocity))
