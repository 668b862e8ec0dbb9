"""The posture in which a T1 stands and walks, and how firmly its motors follow their targets."""

import numpy as np

from agents.motion.gains import Gains
from basics.arrays import Floats
from soccer.t1 import LEFT_ARM, LEFT_LEG, MIRROR_SIGN, RIGHT_ARM, RIGHT_LEG


def symmetric(arm: Floats, leg: Floats) -> Floats:
    """Return the angles of all joints, from those of the left arm and leg. The head and the waist are straight."""
    right_arm, right_leg = arm * MIRROR_SIGN[LEFT_ARM:RIGHT_ARM], leg * MIRROR_SIGN[LEFT_LEG:RIGHT_LEG]
    return np.concatenate([(0.0, 0.0), arm, right_arm, (0.0,), leg, right_leg])


def _gains(leg_stiffness: tuple[float, ...], leg_damping: tuple[float, ...]) -> Gains:
    """Return the gains of all joints. Those of a leg are for the hip's pitch, roll and yaw, the knee, and the ankle."""
    stiffness = [30.0] * 2 + [80.0] * 8 + [200.0]  # the neck, the arms and the waist
    damping = [1.0] * 2 + [2.0] * 8 + [4.0]
    return Gains(np.array([*stiffness, *leg_stiffness * 2]), np.array([*damping, *leg_damping * 2]))


# The arms are folded like a runner's: clear of the thighs, and close enough to the body to make no handball.
STANCE = symmetric(arm=np.array([0.5, -1.35, 0.0, -2.1]), leg=np.array([-0.35, 0.0, 0.0, 0.7, -0.35, 0.0]))  # rad

SUPPLE = _gains((100, 120, 60, 100, 40, 30), (3, 3, 1.5, 2, 1, 1))  # for the networks, which balance by stepping
FIRM = _gains((250, 250, 100, 250, 220, 100), (6, 5, 2, 5, 3, 2))  # for standing and for keyframes
