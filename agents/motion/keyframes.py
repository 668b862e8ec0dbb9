"""What the keyframe files of all robots share: their limits, and the naming of joints."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from basics.arrays import Floats
from basics.spelling import folded

MAX_FRAMES = 500
MAX_FRAME_SECONDS = 60.0
START_SECONDS = 0.4  # to reach a file's `start_deg`

Interpolation = Literal["spline", "linear", "step"]

_OTHER_SIDE = {"left": "right", "right": "left"}


class JointNames:
    """The names by which a keyframe file sets one robot's joints.

    A name with no side, such as `knee`, sets the left joint, and the right one to its mirror image.
    """

    def __init__(self, names: Sequence[str], mirror_signs: Floats) -> None:
        """`mirror_signs` has -1 for each joint whose angle changes sign in a mirror, and 1 for the others."""
        self.twins = np.array([names.index(_twin_name(name)) for name in names])  # each joint's mirror image
        self.mirror_signs = mirror_signs
        self.joints: dict[str, tuple[tuple[int, float], ...]] = {}  # the joints that a name sets, each with its sign
        for joint, name in enumerate(names):
            self.joints[name] = ((joint, 1.0),)
            if name.startswith("left_"):
                twin = int(self.twins[joint]), float(mirror_signs[joint])
                self.joints[name.removeprefix("left_")] = ((joint, 1.0), twin)

    def check(self, angles: dict[str, float]) -> dict[str, float]:
        """Return the angles under lower-case names. Raises ValueError for an unknown or repeated name."""
        named = {folded(name): angle for name, angle in angles.items()}
        for name in named:
            if name not in self.joints:
                raise ValueError(
                    f"there is no joint {name!r}; joints have names like hip_pitch, left_knee and neck_yaw"
                )
        if len(named) < len(angles):
            raise ValueError("a joint is named twice")
        return named

    def rows(self, frames: Sequence[Mapping[str, float]]) -> Floats:
        """Convert frames of named angles in degrees to rows of radians, with NaN for unnamed joints.

        If a frame has both `knee` and `left_knee`, the name with the side wins.
        """
        rows = np.full((len(frames), len(self.twins)), np.nan)
        for row, angles in zip(rows, frames, strict=True):
            for name in sorted(angles, key=lambda name: -len(self.joints[name])):
                for joint, sign in self.joints[name]:
                    row[joint] = sign * math.radians(angles[name])
        return rows

    def mirror(self, angles: Floats) -> Floats:
        """Return the angles with left and right exchanged. The joints lie along the last axis."""
        return np.ascontiguousarray(angles[..., self.twins] * self.mirror_signs)


def _twin_name(name: str) -> str:
    """Return the name of the same joint on the other side. A joint in the middle is its own twin."""
    side, underscore, rest = name.partition("_")
    return _OTHER_SIDE.get(side, side) + underscore + rest
