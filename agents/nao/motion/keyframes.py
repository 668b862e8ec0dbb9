"""Keyframe files: joint angles to reach, and the time that each takes."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from agents.motion.tunable import MotionFile
from basics.arrays import Floats
from basics.documents import Model
from basics.spelling import folded
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, Joint

MAX_FRAMES = 500
MAX_FRAME_SECONDS = 60.0
START_SECONDS = 0.4  # to reach `start_deg`

_NAMES = [joint.name.lower() for joint in Joint]
_OTHER_SIDE = {"left": "right", "right": "left", "neck": "neck"}
# A mirror swaps the sides, and reverses the joints that turn about x or z.
MIRRORED_JOINT = np.array([_NAMES.index(_OTHER_SIDE[n.split("_")[0]] + n[n.index("_") :]) for n in _NAMES])
MIRRORED_SIGN = np.array([-1.0 if name.endswith(("roll", "yaw", "elbow")) else 1.0 for name in _NAMES])

# A name with no side sets the left joint, and the right one to its mirror image.
JOINTS_BY_NAME: dict[str, tuple[tuple[int, float], ...]] = {
    **{
        name.removeprefix("left_"): ((joint, 1.0), (int(MIRRORED_JOINT[joint]), float(MIRRORED_SIGN[joint])))
        for joint, name in enumerate(_NAMES)
        if name.startswith("left_")
    },
    **{name: ((joint, 1.0),) for joint, name in enumerate(_NAMES)},
}


def _known_joints(angles: dict[str, float]) -> dict[str, float]:
    named = {folded(name): angle for name, angle in angles.items()}
    for name in named:
        if name not in JOINTS_BY_NAME:
            raise ValueError(f"there is no joint {name!r}; joints have names like hip_pitch, left_knee and neck_yaw")
    if len(named) < len(angles):
        raise ValueError("a joint is named twice")
    return named


Angles = Annotated[dict[str, Annotated[float, Field(ge=-720, le=720)]], AfterValidator(_known_joints)]
Interpolation = Literal["spline", "linear", "step"]


class Frame(Model):
    seconds: float = Field(gt=0, le=MAX_FRAME_SECONDS)  # since the frame before
    angles_deg: Angles = Field(default_factory=dict)  # a joint that is left out keeps its angle


class Swing(Model):
    """How keyframes that swing a leg meet a ball. Lengths count from the kicking ankle, as for the left foot."""

    foot: Literal["left", "right"]
    distance: float = Field(1.0, gt=0)  # that the ball goes
    ball_ahead: float = Field(0.2, ge=0.195, le=0.4)
    ball_aside: float = Field(0.0, ge=-0.12, le=0.12)
    direction_deg: float = Field(0.0, ge=-45, le=45)
    support_ahead: float = Field(0.0, ge=-0.05, le=0.15)  # where the other foot is put down before the swing


class KeyframeFile(MotionFile):
    kind: Literal["keyframes"]
    interpolation: Interpolation = "spline"
    kick: Swing | None = None  # with it, the file can be used as a kick
    start_deg: Angles = Field(default_factory=dict)  # a pose that the frames rely on, taken up before them
    frames: tuple[Frame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    @property
    def played_frames(self) -> tuple[Frame, ...]:
        """The start pose stays for one more cycle, since that is as far as a held motion goes."""
        if not self.start_deg:
            return self.frames
        return (Frame(seconds=START_SECONDS, angles_deg=self.start_deg), Frame(seconds=CYCLE), *self.frames)


def joint_rows(frames: Sequence[Mapping[str, float]]) -> Floats:
    """One row of radians for each frame, NaN where it names no angle. A name with a side wins over one without."""
    rows = np.full((len(frames), JOINT_COUNT), np.nan)
    for row, angles in zip(rows, frames, strict=True):
        for name in sorted(angles, key=lambda name: -len(JOINTS_BY_NAME[name])):
            for joint, sign in JOINTS_BY_NAME[name]:
                row[joint] = sign * math.radians(angles[name])
    return rows


def mirror(angles: Floats) -> Floats:
    """Left and right exchanged, along the last axis."""
    mirrored: Floats = np.ascontiguousarray(angles[..., MIRRORED_JOINT] * MIRRORED_SIGN)
    return mirrored
