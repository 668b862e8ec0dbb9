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
from soccer.nao import JOINT_COUNT, LEFT_FOOT, RIGHT_FOOT, Joint, robot_model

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

# The posture in which the robot steps on the spot.
_HIP_HEIGHT = 0.85  # as a share of the leg's length
_HIP_AHEAD = 0.005  # m ahead of the ankles
_TORSO_LEAN = math.radians(5)
_FOOT_LIFT = 0.025  # m
_ARM_DEG = (-100.0, 8.0, -90.0, -50.0)

_NEWTONS_PER_METRE = 100.0  # When the feet's loads are compared, a higher foot counts as lighter by so much.

_PRIMITIVE = np.dtype(
    [
        ("poses", "f8", (PHASES, OUTPUTS)),  # at the end of each decision, in the order of the outputs
        ("standing", "f8", JOINT_COUNT),
        ("limits", "f8", (JOINT_COUNT, 2)),
        ("leg_length", "f8"),  # m, from the hip to the ankle
        ("hip_width", "f8"),  # m, from one hip to the other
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
    """Return the poses of a step on the spot, in the walk's posture. A network that outputs zeros does this."""
    model, primitive = robot_model(robot_type), np.zeros(1, _PRIMITIVE)
    for phase in range(PHASES):
        pose = _pose(robot_type, _FOOT_LIFT * math.sin(math.pi * (phase + 1) / PHASES))
        primitive["poses"][0, phase] = pose[JOINTS[0]] * SIGNS[0]
    primitive["standing"] = _pose(robot_type, 0.0)
    primitive["limits"][0, : len(model.limits)] = model.limits
    primitive["max_turns"][0, : len(model.limits)] = model.max_speeds * CYCLE
    leg = leg_of(robot_type)
    primitive["leg_length"] = leg.thigh + leg.shank
    primitive["hip_width"] = 2 * leg.hip
    return primitive


def _pose(robot_type: int, lift: float) -> Floats:
    leg, angles = leg_of(robot_type), np.zeros(JOINT_COUNT)
    for side, height in ((1.0, lift), (-1.0, 0.0)):
        ankle = (-_HIP_AHEAD, side * leg.hip, height - _HIP_HEIGHT * (leg.thigh + leg.shank))
        solve_leg(leg, side, ankle, (0.0, 0.0, 0.0), (0.0, _TORSO_LEAN, 0.0), angles)
    arm = np.radians(_ARM_DEG)
    angles[Joint.LEFT_SHOULDER_PITCH : Joint.LEFT_HIP_YAW_PITCH] = (*arm, *(arm * (1, -1, -1, -1)))
    return angles


@inner
def mirror_sign(stride: Record) -> float:
    """Return 1 while the left leg swings and -1 while the right one does. Every sideways input is multiplied by it."""
    return float(1.0 - 2.0 * stride.mirrored)


@inner
def lighter_foot(loads: tuple[float, float], positions: Floats) -> int:
    """Return the foot that is easier to lift: 1 for the left and -1 for the right."""
    left = loads[0] - _NEWTONS_PER_METRE * positions[LEFT_FOOT, 2]
    right = loads[1] - _NEWTONS_PER_METRE * positions[RIGHT_FOOT, 2]
    return -1 if right < left else 1


@inner
def begin_stride(stride: Record, primitive: Record, angles: Floats, swing_foot: int) -> None:
    """Begin a step from the last target `angles`. `swing_foot` is 1 for the left foot and -1 for the right."""
    stride.cycle, stride.mirrored = 0, swing_foot < 0
    for joint in range(JOINT_COUNT):
        stride.pose[joint], stride.goal[joint] = angles[joint], primitive.standing[joint]


@inner
def aim(stride: Record, primitive: Record, outputs: Floats) -> None:
    """Take a decision's outputs: goal = primitive + reach * output, within the joint's limits."""
    for index in range(OUTPUTS):
        joint = JOINTS[stride.mirrored, index]
        residual = REACH[index] * min(max(outputs[index], -1.0), 1.0)
        goal = SIGNS[stride.mirrored, index] * (primitive.poses[stride.cycle // DECISION_CYCLES, index] + residual)
        stride.goal[joint] = min(max(goal, primitive.limits[joint, 0]), primitive.limits[joint, 1])


@inner
def move(stride: Record, primitive: Record, angles: Floats) -> None:
    """Move the target `angles` for one cycle towards the goal, at constant speed and no faster than the motors."""
    cycles_left = DECISION_CYCLES - stride.cycle % DECISION_CYCLES
    for joint in range(FIRST_BODY_JOINT, JOINT_COUNT):
        most = primitive.max_turns[joint]
        stride.pose[joint] += min(max((stride.goal[joint] - stride.pose[joint]) / cycles_left, -most), most)
        angles[joint] = stride.pose[joint]
    stride.cycle += 1
    if stride.cycle == STEP_CYCLES:
        stride.cycle, stride.mirrored = 0, 1 - stride.mirrored
