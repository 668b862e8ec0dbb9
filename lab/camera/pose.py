"""Where a camera is and where it looks. Its own axes are x forward, y left, z up."""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from basics.errors import UserError, printable
from soccer.geometry import wrap

X, Y, YAW, PITCH, ROLL, HEIGHT = range(6)  # the indices of a pose that is held as an array
MAX_METRES = 1000.0  # the largest number that is accepted in a pose


class CameraPose(NamedTuple):
    """A camera's pose, in metres from the centre spot and in radians.

    A positive pitch looks down, and a positive roll lowers the right side.
    """

    x: float
    y: float
    yaw: float
    pitch: float
    roll: float
    height: float

    @staticmethod
    def of(values: Floats) -> "CameraPose":
        """Build a pose from six numbers, with its angles wrapped into [-pi, pi)."""
        x, y, yaw, pitch, roll, height = map(float, values)
        return CameraPose(x, y, wrap(yaw), wrap(pitch), wrap(roll), height)

    @staticmethod
    def from_axes(position: Floats, axes: Floats) -> "CameraPose":
        """Build a pose from a position and a rotation matrix, as `position` and `axes` give them."""
        yaw = math.atan2(axes[1, 0], axes[0, 0])
        pitch = math.atan2(-axes[2, 0], math.hypot(axes[0, 0], axes[1, 0]))
        roll = math.atan2(axes[2, 1], axes[2, 2])
        return CameraPose.of(np.array([position[0], position[1], yaw, pitch, roll, position[2]]))

    @staticmethod
    def parse(text: str, usual: "CameraPose") -> "CameraPose":
        """Read `X,Y,YAW[,PITCH[,ROLL[,HEIGHT]]]` in metres and degrees. What is left out comes from `usual`."""
        try:
            values = [float(part) for part in text.replace(",", " ").split()]
        except ValueError:
            values = []
        if not 3 <= len(values) <= 6 or not all(abs(value) <= MAX_METRES for value in values):
            raise UserError(
                "Expected a pose as X,Y,YAW[,PITCH[,ROLL[,HEIGHT]]] in metres and degrees, like -2,0.5,30,"
                f" not '{printable(text, 60)}'."
            )
        values[YAW:HEIGHT] = map(math.radians, values[YAW:HEIGHT])
        pose = CameraPose.of(np.array([*values, *usual[len(values) :]]))
        if pose.height <= 0:
            raise UserError(f"The camera must be above the ground, not at a height of {pose.height:g} m.")
        return pose

    @property
    def position(self) -> Floats:
        return np.array([self.x, self.y, self.height])

    @property
    def axes(self) -> Floats:
        """The rotation matrix Rz(yaw) Ry(pitch) Rx(roll), whose columns are the camera's axes."""
        return np.array(rotation(self.yaw, self.pitch, self.roll))

    def distance_to(self, other: "CameraPose") -> float:
        """Return the distance in metres along the ground."""
        return math.hypot(self.x - other.x, self.y - other.y)

    def offset_from(self, other: "CameraPose") -> Floats:
        """Return this pose minus `other`, with each angle taken the short way round."""
        return np.array(CameraPose.of(np.subtract(self, other)))


def rotation(yaw: float, pitch: float, roll: float) -> tuple[tuple[float, float, float], ...]:
    """Return the rows of Rz(yaw) Ry(pitch) Rx(roll) as plain numbers, so that kernels can compile this too."""
    cos_yaw, sin_yaw = math.cos(yaw), math.sin(yaw)
    cos_pitch, sin_pitch = math.cos(pitch), math.sin(pitch)
    cos_roll, sin_roll = math.cos(roll), math.sin(roll)
    tilt_left, tilt_up = sin_pitch * sin_roll, sin_pitch * cos_roll
    return (
        (cos_yaw * cos_pitch, cos_yaw * tilt_left - sin_yaw * cos_roll, cos_yaw * tilt_up + sin_yaw * sin_roll),
        (sin_yaw * cos_pitch, sin_yaw * tilt_left + cos_yaw * cos_roll, sin_yaw * tilt_up - cos_yaw * sin_roll),
        (-sin_pitch, cos_pitch * sin_roll, cos_pitch * cos_roll),
    )
