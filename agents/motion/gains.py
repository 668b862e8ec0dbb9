"""How firmly a motor follows its target."""

from typing import NamedTuple

from basics.arrays import Floats


class Gains(NamedTuple):
    """A T1's motor gives the torque stiffness x (target - angle) - damping x speed, up to its limit.

    Each field is one number for all joints, or one for each joint.
    """

    stiffness: Floats | float  # Nm per radian
    damping: Floats | float  # Nm per radian per second
