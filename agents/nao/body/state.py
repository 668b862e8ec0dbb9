"""The state of a NAO's body in one cycle, which the body model hands to the world model and the motions."""

from typing import NamedTuple

from agents.motion.status import Posture
from basics.arrays import Floats


class BodyState(NamedTuple):
    """Positions are in metres in the ground frame, which is level, lies under the torso, and has x ahead."""

    joints: Floats  # (24,) angles in radians, in the order of `soccer.nao.Joint`
    gyro: Floats  # (3,) rad/s, in the torso's axes
    up: Floats  # (3,) the vertical in the torso's axes: (0, 0, 1) when upright, x < 0 when leaning forwards
    foot_loads: tuple[float, float]  # newtons on the left and the right sole, toes included
    posture: Posture
    positions: Floats  # (25, 3) of every part in the ground frame, so positions[0, 2] is the torso's height
    rotations: Floats  # (25, 3, 3) from every part's frame to the ground frame; the head's is the camera's
    acceleration: Floats  # (3,) the accelerometer in m/s^2, in the torso's axes
