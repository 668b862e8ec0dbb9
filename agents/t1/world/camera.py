"""Converts what a T1's camera sees to places in the team's frame."""

import math

from basics.arrays import Floats
from comms.mujoco.percept import Percept, Polar
from soccer.play_modes import Side
from soccer.t1 import CAMERA, HEAD_PITCH, HEAD_YAW, NECK


class Camera:
    """The camera's pose in one cycle. `rotation` turns the torso's axes into the world's."""

    def __init__(self, percept: Percept, rotation: Floats, side: Side) -> None:
        yaw, pitch = percept.joints.item(HEAD_YAW), percept.joints.item(HEAD_PITCH)
        self._neck = math.cos(yaw), math.sin(yaw), math.cos(pitch), math.sin(pitch)
        self._torso = percept.position.tolist()
        self._rotation = rotation.tolist()
        self._sign = side.sign

    def locate(self, seen: Polar) -> tuple[float, float, float]:
        """Return the x, y and height of a seen point, in metres in the team's frame."""
        distance, bearing, elevation = seen
        level = distance * math.cos(elevation)
        x, y, z = level * math.cos(bearing), level * math.sin(bearing), distance * math.sin(elevation)

        # From the camera to the head's frame, and through the neck's pitch and yaw to the torso's.
        x, z = x + CAMERA[0], z + CAMERA[2]
        cos_yaw, sin_yaw, cos_pitch, sin_pitch = self._neck
        x, z = cos_pitch * x + sin_pitch * z, cos_pitch * z - sin_pitch * x
        x, y, z = cos_yaw * x - sin_yaw * y + NECK[0], sin_yaw * x + cos_yaw * y, z + NECK[2]

        # From the torso's frame to the world's, and then the team's. Plain floats are faster here than numpy.
        (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self._rotation
        torso_x, torso_y, torso_z = self._torso
        return (
            self._sign * (torso_x + xx * x + xy * y + xz * z),
            self._sign * (torso_y + yx * x + yy * y + yz * z),
            torso_z + zx * x + zy * y + zz * z,
        )
