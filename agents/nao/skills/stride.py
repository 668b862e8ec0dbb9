"""The run's periodic step, and the network's residual on it.

The network always sees the left leg swing: on every other step its inputs and outputs are mirrored. The gait is thus
exactly symmetric, and each step teaches both legs. Shipped policies depend on every number here.
"""

import math
from functools import cache

import numpy as np

from agents.nao.motion.inverse_kinematics import leg_of, solve_leg
from basics.arrays import Floats, Record, Records
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, Joint, robot_model

STEP_CYCLES = 8
DECISION_CYCLES = 2
PHASES = STEP_CYCLES // DECISION_CYCLES
FIRST_BODY_JOINT = int(Joint.LEFT_SHOULDER_PITCH)  # the neck belongs to the gaze

_LEG_REACH = (0.6, 0.5, 1.2, 1.2, 1.2, 0.5)
_LEFT = (*range(Joint.LEFT_HIP_YAW_PITCH, Joint.RIGHT_HIP_YAW_PITCH), Joint.LEFT_SHOULDER_PITCH, Joint.LEFT_TOE)
_RIGHT = (*range(Joint.RIGHT_HIP_YAW_PITCH, Joint.LEFT_TOE), Joint.RIGHT_SHOULDER_PITCH, Joint.RIGHT_TOE)
_RIGHT_SIGNS = (1.0, -1.0, 1.0, 1.0, 1.0, -1.0, 1.0, 1.0)
_LEFT_SIGNS = (1.0,) * len(_LEFT)

# The network's outputs, swing side first. Row 0 is for a left swing, row 1 for a right one.
JOINTS = np.array([_LEFT + _RIGHT, _RIGHT + _LEFT], np.int64)
SIGNS = np.array([_LEFT_SIGNS + _RIGHT_SIGNS, _RIGHT_SIGNS + _LEFT_SIGNS])
REACH = np.array((*_LEG_REACH, 1.5, 1.0) * 2)  # radians for an output of 1
OUTPUTS = len(REACH)

_HEIGHT, _AHEAD, _LEAN, _LIFT = 0.85, 0.005, math.radians(5), 0.025
_ARM_DEG = (-100.0, 8.0, -90.0, -50.0)

_PRIMITIVE = np.dtype(
    [
        ("poses", "f8", (PHASES, OUTPUTS)),  # at the end of each decision, in the order of the outputs
        ("standing", "f8", JOINT_COUNT),
        ("limits", "f8", (JOINT_COUNT, 2)),
        ("max_turns", "f8", JOINT_COUNT),  # in one cycle
    ],
    align=True,
)
STRIDE = np.dtype(
    [
        ("cycle", "i8"),  # of the step
        ("mirrored", "i8"),  # 1 while the right leg swings
        ("pose", "f8", JOINT_COUNT),  # the last target angles
        ("goal", "f8", JOINT_COUNT),  # for the end of this decision
    ],
    align=True,
)


@cache
def step_primitive(robot_type: int) -> Records:
    """Stepping on the spot, in the walk's posture. This is what a network that outputs zeros does."""
    model, primitive = robot_model(robot_type), np.zeros(1, _PRIMITIVE)
    for phase in range(PHASES):
        pose = _pose(robot_type, _LIFT * math.sin(math.pi * (phase + 1) / PHASES))
        primitive["poses"][0, phase] = pose[JOINTS[0]] * SIGNS[0]
    primitive["standing"] = _pose(robot_type, 0.0)
    primitive["limits"][0, : len(model.limits)] = model.limits
    primitive["max_turns"][0, : len(model.limits)] = model.max_speeds * CYCLE
    return primitive


def _pose(robot_type: int, lift: float) -> Floats:
    leg, angles = leg_of(robot_type), np.zeros(JOINT_COUNT)
    for side, height in ((1.0, lift), (-1.0, 0.0)):
        ankle = (-_AHEAD, side * leg.hip, height - _HEIGHT * (leg.thigh + leg.shank))
        solve_leg(leg, side, ankle, (0.0, 0.0, 0.0), (0.0, _LEAN, 0.0), angles)
    arm = np.radians(_ARM_DEG)
    angles[Joint.LEFT_SHOULDER_PITCH : Joint.LEFT_HIP_YAW_PITCH] = (*arm, *(arm * (1, -1, -1, -1)))
    return angles


@inner
def begin_stride(stride: Record, primitive: Record, angles: Floats, swing_foot: int) -> None:
    stride.cycle, stride.mirrored = 0, swing_foot < 0
    for joint in range(JOINT_COUNT):
        stride.pose[joint], stride.goal[joint] = angles[joint], primitive.standing[joint]


@inner
def aim(stride: Record, primitive: Record, outputs: Floats) -> None:
    """goal = primitive + reach * output, within the joint's limits."""
    for index in range(OUTPUTS):
        joint = JOINTS[stride.mirrored, index]
        residual = REACH[index] * min(max(outputs[index], -1.0), 1.0)
        goal = SIGNS[stride.mirrored, index] * (primitive.poses[stride.cycle // DECISION_CYCLES, index] + residual)
        stride.goal[joint] = min(max(goal, primitive.limits[joint, 0]), primitive.limits[joint, 1])


@inner
def move(stride: Record, primitive: Record, angles: Floats) -> None:
    """One cycle towards the goal, at constant speed and no faster than the motors."""
    cycles_left = DECISION_CYCLES - stride.cycle % DECISION_CYCLES
    for joint in range(FIRST_BODY_JOINT, JOINT_COUNT):
        most = primitive.max_turns[joint]
        stride.pose[joint] += min(max((stride.goal[joint] - stride.pose[joint]) / cycles_left, -most), most)
        angles[joint] = stride.pose[joint]
    stride.cycle += 1
    if stride.cycle == STEP_CYCLES:
        stride.cycle, stride.mirrored = 0, 1 - stride.mirrored
