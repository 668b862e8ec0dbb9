"""Keyframe files for any robot: joint angles to reach, by the joints' names, and the time that each frame takes."""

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
    """A name with no side, such as `knee`, sets the left joint, and the right one to its mirror image."""

    def __init__(self, names: Sequence[str], mirror_signs: Floats) -> None:
        sides = [name.partition("_") for name in names]
        self.twins = np.array([names.index(_OTHER_SIDE.get(side, side) + bar + rest) for side, bar, rest in sides])
        self.mirror_signs = mirror_signs
        self.joints: dict[str, tuple[tuple[int, float], ...]] = {}  # what a name sets, and with which sign
        for joint, name in enumerate(names):
            self.joints[name] = ((joint, 1.0),)
            if name.startswith("left_"):
                twin = int(self.twins[joint]), float(mirror_signs[joint])
                self.joints[name.removeprefix("left_")] = ((joint, 1.0), twin)

    def check(self, angles: dict[str, float]) -> dict[str, float]:
        """The angles under names in lower case. Raises ValueError for a name that is unknown or given twice."""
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
        """A row of radians for each frame of degrees, NaN where it names no angle. A name with a side wins."""
        rows = np.full((len(frames), len(self.twins)), np.nan)
        for row, angles in zip(rows, frames, strict=True):
            for name in sorted(angles, key=lambda name: -len(self.joints[name])):
                for joint, sign in self.joints[name]:
                    row[joint] = sign * math.radians(angles[name])
        return rows

    def mirror(self, angles: Floats) -> Floats:
        """Left and right exchanged, along the last axis."""
        return np.ascontiguousarray(angles[..., self.twins] * self.mirror_signs)
