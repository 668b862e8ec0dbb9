"""The body model: joints, gyro, accelerometer, feet and vision in; every part's pose over the ground out."""

import math

import numpy as np

from agents.motion.status import Posture
from agents.nao.body.attitude import ATTITUDE, allow_for_beam, feel_gravity, feel_ground, follow_gyro, see_ground
from agents.nao.body.camera import BLIND
from agents.nao.body.clock import cycles_between
from agents.nao.body.falls import judge_posture
from agents.nao.body.kinematics import centre_of_mass, forward_kinematics, level, lowest_point, skeleton
from agents.nao.body.state import BodyState
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from basics.tuples import make
from comms.simspark.percept import Percept
from soccer.field import CYCLE, GRAVITY
from soccer.nao import FORCE_SENSOR_PARTS, PART_COUNT, robot_model
from soccer.play_modes import PlayMode
from soccer.vectors import dot, load, store

_MEMORY = np.dtype(
    [
        ("attitude", ATTITUDE),
        ("time", np.float64),
        ("posture", np.int64),
        ("full_height", np.float64),
        ("mass_height", np.float64),  # of the centre of mass
        ("climb", np.float64),  # its vertical speed
    ]
)
BEAM_MODES = (PlayMode.BEFORE_KICK_OFF, PlayMode.GOAL_LEFT, PlayMode.GOAL_RIGHT)
_POSTURES = tuple(Posture)
_MAX_CLIMB = 1.5  # m/s; anything faster is a corrected estimate, not a jump


class BodyModel:
    """It starts from an upright robot, as the server creates it, and finds any other attitude within a few cycles."""

    def __init__(self, robot_type: int) -> None:
        self._parts = skeleton(robot_model(robot_type))
        self._memory = body_memory(robot_type)

    def update(self, percept: Percept) -> BodyState:
        time, game, _, gyro, acceleration, joints, feet, vision, _ = percept
        landmarks, _, lines, _, _ = vision or BLIND
        up, positions, rotations = np.empty(3), np.empty((PART_COUNT, 3)), np.empty((PART_COUNT, 3, 3))
        loads, posture = update_body(
            self._memory, self._parts, time, game.mode in BEAM_MODES, gyro, acceleration, joints, feet,
            landmarks, lines, up, positions, rotations,
        )  # fmt: skip
        return make(BodyState, (joints, gyro, up, loads, _POSTURES[posture], positions, rotations, acceleration))


def body_memory(robot_type: int) -> Records:
    """What `update_body` keeps between cycles, for an upright robot."""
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
    memory = memories[0]
    attitude = memory.attitude
    forward_kinematics(parts, joints, positions, rotations)
    follow_gyro(attitude, load(gyro), cycles_between(memory.time, time))
    memory.time = time
    if may_beam and math.isnan(feet[0, 0]) and math.isnan(feet[1, 0]):  # a beam drops the robot from a height
        allow_for_beam(attitude)
    feel_gravity(attitude, load(acceleration))
    feel_ground(attitude, parts, feet, rotations)
    if len(landmarks):
        see_ground(attitude, landmarks, lines, rotations)
    store(up, load(attitude.up))
    level(load(up), positions, rotations)
    loads = _load(feet, rotations, 0), _load(feet, rotations, 1)
    _raise_to_height(memory, parts, positions, rotations, loads[0] + loads[1] > 0.0)
    centre = centre_of_mass(parts, positions)
    memory.posture = judge_posture(memory.posture, load(up), load(gyro), centre, positions, memory.full_height)
    return loads, memory.posture


@inner
def _load(feet: Floats, rotations: Floats, side: int) -> float:
    """The vertical force on one foot and its toe."""
    total = 0.0
    for sensor in range(side, len(feet), 2):
        force = dot(load(rotations[FORCE_SENSOR_PARTS[sensor], 2]), load(feet[sensor], 3))
        if force > 0.0:
            total += force
    return total


@inner
def _raise_to_height(memory: Record, parts: Records, positions: Floats, rotations: Floats, supported: bool) -> None:
    """The lowest point touches the ground, except in flight, when the centre of mass follows its parabola."""
    centre = centre_of_mass(parts, positions)[2]
    height = centre - lowest_point(parts, positions, rotations)
    if not supported:
        height = max(height, memory.mass_height + (memory.climb - GRAVITY * CYCLE) * CYCLE)
    climb = (height - memory.mass_height) / CYCLE
    memory.mass_height, memory.climb = height, climb if climb < _MAX_CLIMB else 0.0
    for index in range(PART_COUNT):
        positions[index, 2] += height - centre
