"""The body model, which works out in every cycle where each part of a NAO is above the ground.

It reads the joints, the gyro, the accelerometer, the feet's force sensors and the camera, and gives a `BodyState`.
"""

import math

import numpy as np

from agents.motion.status import Posture
from agents.nao.body.attitude import (
    ATTITUDE,
    allow_for_beam,
    correct_by_flat_foot,
    correct_by_gravity,
    correct_by_seen_ground,
    follow_gyro,
)
from agents.nao.body.camera import BLIND
from agents.nao.body.clock import cycles_between
from agents.nao.body.falls import judge_posture
from agents.nao.body.kinematics import centre_of_mass, forward_kinematics, level, lowest_point, skeleton
from agents.nao.body.state import BodyState
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from basics.tuples import make
from comms.simspark.percept import FOOT_FORCE, Percept
from soccer.field import CYCLE, GRAVITY
from soccer.nao import FORCE_SENSOR_PARTS, PART_COUNT, robot_model
from soccer.play_modes import PlayMode
from soccer.vectors import dot, load, store

_MEMORY = np.dtype(
    [
        ("attitude", ATTITUDE),
        ("time", np.float64),  # s; the server's, in the last percept
        ("posture", np.int64),  # as `judge_posture` gives it
        ("full_height", np.float64),  # m; the torso's height on straight legs
        ("mass_height", np.float64),  # m; the height of the centre of mass
        ("climb", np.float64),  # m/s; its vertical speed
    ]
)
# The play modes in which a robot may beam, that is, have the server put it somewhere.
BEAM_MODES = (PlayMode.BEFORE_KICK_OFF, PlayMode.GOAL_LEFT, PlayMode.GOAL_RIGHT)
_POSTURES = tuple(Posture)
_MAX_CLIMB = 1.5  # m/s; a faster rise is a correction of the estimate, and not a jump


class BodyModel:
    """Follows one robot's body from percept to percept.

    It assumes at first that the robot is upright, as the server creates it, and finds any other attitude within a few
    cycles.
    """

    def __init__(self, robot_type: int) -> None:
        self._parts = skeleton(robot_model(robot_type))
        self._memory = body_memory(robot_type)

    def update(self, percept: Percept) -> BodyState:
        time, game, _, gyro, acceleration, joints, feet, vision, _ = percept
        landmarks, _, lines, _, _ = vision or BLIND
        up = np.empty(3)
        positions = np.empty((PART_COUNT, 3))
        rotations = np.empty((PART_COUNT, 3, 3))
        loads, posture = update_body(
            self._memory, self._parts, time, game.mode in BEAM_MODES, gyro, acceleration, joints, feet,
            landmarks, lines, up, positions, rotations,
        )  # fmt: skip
        return make(BodyState, (joints, gyro, up, loads, _POSTURES[posture], positions, rotations, acceleration))


def body_memory(robot_type: int) -> Records:
    """Return the record that `update_body` keeps between cycles, set up for an upright robot."""
    memory = np.zeros(1, _MEMORY)
    memory["attitude"]["up"] = 0.0, 0.0, 1.0
    memory["attitude"]["variance"] = math.radians(10) ** 2
    memory["full_height"] = robot_model(robot_type).standing_height
    return memory


@lean_kernel
def update_body(
    memories: Records,
    parts: Records,
    time: float,
    may_beam: bool,
    gyro: Floats,
    acceleration: Floats,
    joints: Floats,
    feet: Floats,
    landmarks: Floats,
    lines: Floats,
    up: Floats,
    positions: Floats,
    rotations: Floats,
) -> tuple[tuple[float, float], int]:
    """Write `up`, `positions` and `rotations` as in a `BodyState`. Return the feet's loads and the posture."""
    memory = memories[0]
    attitude = memory.attitude
    forward_kinematics(parts, joints, positions, rotations)

    # Find the vertical.
    follow_gyro(attitude, load(gyro), cycles_between(memory.time, time))
    memory.time = time
    if may_beam and math.isnan(feet[0, 0]) and math.isnan(feet[1, 0]):  # a beam drops the robot from a height
        allow_for_beam(attitude)
    correct_by_gravity(attitude, load(acceleration))
    correct_by_flat_foot(attitude, parts, feet, rotations)
    if len(landmarks):
        correct_by_seen_ground(attitude, landmarks, lines, rotations)
    store(up, load(attitude.up))

    # Stand the body on the ground.
    level(load(up), positions, rotations)
    loads = _foot_load(feet, rotations, 0), _foot_load(feet, rotations, 1)
    _raise_to_height(memory, parts, positions, rotations, loads[0] + loads[1] > 0.0)

    centre = centre_of_mass(parts, positions)
    memory.posture = judge_posture(memory.posture, load(up), load(gyro), centre, positions, memory.full_height)
    return loads, memory.posture


@inner
def _foot_load(feet: Floats, rotations: Floats, side: int) -> float:
    """Return the vertical force in newtons on one foot and its toe. `side` is 0 for the left, 1 for the right."""
    total = 0.0
    for sensor in range(side, len(feet), 2):
        force = dot(load(rotations[FORCE_SENSOR_PARTS[sensor], 2]), load(feet[sensor], FOOT_FORCE))
        if force > 0.0:
            total += force
    return total


@inner
def _raise_to_height(memory: Record, parts: Records, positions: Floats, rotations: Floats, supported: bool) -> None:
    """Lift all parts until the lowest one touches the ground.

    In flight, when no foot is `supported`, the centre of mass follows its parabola instead.
    """
    centre = centre_of_mass(parts, positions)[2]
    height = centre - lowest_point(parts, positions, rotations)
    if not supported:
        height = max(height, memory.mass_height + (memory.climb - GRAVITY * CYCLE) * CYCLE)
    climb = (height - memory.mass_height) / CYCLE
    memory.mass_height = height
    memory.climb = climb if climb < _MAX_CLIMB else 0.0
    for index in range(PART_COUNT):
        positions[index, 2] += height - centre
