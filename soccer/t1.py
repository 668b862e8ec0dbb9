"""The Booster T1 of RCSSServerMJ: its joints, in the order in which the server reports them, and its measures."""

import numpy as np

_SIDES = ("left", "right")
_ARM_NAMES = ("shoulder_pitch", "shoulder_roll", "arm_twist", "elbow")
_LEG_NAMES = ("hip_pitch", "hip_roll", "hip_yaw", "knee", "ankle_pitch", "ankle_roll")
JOINTS = (
    "neck_yaw",
    "neck_pitch",
    *(f"{side}_{name}" for side in _SIDES for name in _ARM_NAMES),
    "waist",
    *(f"{side}_{name}" for side in _SIDES for name in _LEG_NAMES),
)
JOINT_COUNT = len(JOINTS)

HEAD_YAW, HEAD_PITCH, LEFT_ARM, RIGHT_ARM, WAIST, LEFT_LEG, RIGHT_LEG = 0, 1, 2, 6, 10, 11, 17
HIP_PITCH, HIP_ROLL, HIP_YAW, KNEE, ANKLE_PITCH, ANKLE_ROLL = range(6)  # counted from a leg's first joint
LEG_JOINTS = 6

# In a mirror, a joint takes the angle of its twin on the other side times this sign: only pitches keep theirs.
TWIN = np.r_[
    HEAD_YAW, HEAD_PITCH, RIGHT_ARM:WAIST, LEFT_ARM:RIGHT_ARM, WAIST, RIGHT_LEG:JOINT_COUNT, LEFT_LEG:RIGHT_LEG
]
MIRROR_SIGN = np.array([-1.0, 1, *(1, -1, 1, -1) * 2, -1, *(1, -1, -1, 1, 1, -1) * 2])

_ARM = (-3.31, 1.22), (-1.74, 1.57), (-2.27, 2.27), (-2.44, 0.0)
_LEG = (-1.8, 1.57), (-0.2, 1.57), (-1.0, 1.0), (0.0, 2.34), (-0.87, 0.35), (-0.44, 0.44)
_RANGES = np.array([(-1.57, 1.57), (-0.35, 1.22), *_ARM, *_ARM, (-1.57, 1.57), *_LEG, *_LEG])
_RIGHT = np.r_[RIGHT_ARM:WAIST, RIGHT_LEG:JOINT_COUNT]
_RANGES[_RIGHT] = np.sort(_RANGES[_RIGHT] * MIRROR_SIGN[_RIGHT, None])
LOWER, UPPER = _RANGES.T.copy()

PELVIS = (0.0625, 0.0, -0.1155)  # between the hips, from the torso's origin
NECK = (0.0625, 0.0, 0.30485)  # where the head's two axes cross, from the torso's origin
CAMERA = (0.05, 0.0, 0.12)  # from the neck, in the head's frame
