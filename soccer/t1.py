"""The Booster T1 of the MuJoCo server: its joints, in the order in which the server reports them, and its sizes."""

from enum import IntEnum

import numpy as np

from basics.arrays import Floats


class T1Joint(IntEnum):
    """The T1's joints. With every angle at 0, the robot stands straight with its arms out."""

    NECK_YAW = 0
    NECK_PITCH = 1
    LEFT_SHOULDER_PITCH = 2
    LEFT_SHOULDER_ROLL = 3
    LEFT_ARM_TWIST = 4
    LEFT_ELBOW = 5
    RIGHT_SHOULDER_PITCH = 6
    RIGHT_SHOULDER_ROLL = 7
    RIGHT_ARM_TWIST = 8
    RIGHT_ELBOW = 9
    WAIST = 10
    LEFT_HIP_PITCH = 11
    LEFT_HIP_ROLL = 12
    LEFT_HIP_YAW = 13
    LEFT_KNEE = 14
    LEFT_ANKLE_PITCH = 15
    LEFT_ANKLE_ROLL = 16
    RIGHT_HIP_PITCH = 17
    RIGHT_HIP_ROLL = 18
    RIGHT_HIP_YAW = 19
    RIGHT_KNEE = 20
    RIGHT_ANKLE_PITCH = 21
    RIGHT_ANKLE_ROLL = 22


JOINTS = tuple(joint.name.lower() for joint in T1Joint)
JOINT_COUNT = len(JOINTS)

# Indices into `JOINTS`. A limb's is that of its first joint.
HEAD_YAW = 0
HEAD_PITCH = 1
LEFT_ARM = 2
RIGHT_ARM = 6
WAIST = 10
LEFT_LEG = 11
RIGHT_LEG = 17

# Add one of these to `LEFT_LEG` or `RIGHT_LEG` for a joint of that leg.
HIP_PITCH, HIP_ROLL, HIP_YAW, KNEE, ANKLE_PITCH, ANKLE_ROLL = range(6)
LEG_JOINTS = 6

# The mirror image of a posture is `angles[TWIN] * MIRROR_SIGN`. Each joint takes the angle of its twin on the other
# side of the body, and only joints that turn about the y axis keep their sign.
TWIN = np.r_[
    HEAD_YAW, HEAD_PITCH, RIGHT_ARM:WAIST, LEFT_ARM:RIGHT_ARM, WAIST, RIGHT_LEG:JOINT_COUNT, LEFT_LEG:RIGHT_LEG
]
_ARM_SIGNS = (1, -1, 1, -1)
_LEG_SIGNS = (1, -1, -1, 1, 1, -1)
MIRROR_SIGN = np.array([-1.0, 1, *_ARM_SIGNS, *_ARM_SIGNS, -1, *_LEG_SIGNS, *_LEG_SIGNS])


def _joint_ranges() -> Floats:
    """Return each joint's lowest and highest angle in radians. The right limbs mirror the left ones."""
    neck = (-1.57, 1.57), (-0.35, 1.22)
    arm = (-3.31, 1.22), (-1.74, 1.57), (-2.27, 2.27), (-2.44, 0.0)
    waist = (-1.57, 1.57)
    leg = (-1.8, 1.57), (-0.2, 1.57), (-1.0, 1.0), (0.0, 2.34), (-0.87, 0.35), (-0.44, 0.44)
    ranges = np.array([*neck, *arm, *arm, waist, *leg, *leg])
    right = np.r_[RIGHT_ARM:WAIST, RIGHT_LEG:JOINT_COUNT]
    ranges[right] = np.sort(ranges[right] * MIRROR_SIGN[right, None])
    return ranges


LOWER, UPPER = _joint_ranges().T.copy()

# Places on the body in metres, with x forward, y left and z up.
PELVIS = (0.0625, 0.0, -0.1155)  # between the hips, in the torso's frame
NECK = (0.0625, 0.0, 0.30485)  # where the head's two axes cross, in the torso's frame
CAMERA = (0.05, 0.0, 0.12)  # from the neck, in the head's frame
