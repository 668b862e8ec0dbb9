"""What the body model hands to the later stages."""

from typing import NamedTuple

from agents.motion.status import Posture
from basics.arrays import Floats


class BodyState(NamedTuple):
    """The ground frame lies under the torso's centre, level, with x along the torso's heading."""

    joints: Floats  # (24,)
    gyro: Floats  # (3,) in the torso's axes
    up: Floats  # (3,) the vertical in the torso's axes: (0, 0, 1) when upright, x < 0 when leaning forwards
    foot_loads: tuple[float, float]  # newtons on the left and the right sole, toes included
    posture: Posture
    positions: Floats  # (25, 3) of every part in the ground frame, so positions[0, 2] is the torso's height
    rotations: Floats  # (25, 3, 3) from every part's frame to the ground frame; the head's is the camera's
    acceleration: Floats  # (3,) as the accelerometer gives it
