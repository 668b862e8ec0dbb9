"""Keyframe files: joint angles to reach, and the time that each takes."""

from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from agents.motion.keyframes import MAX_FRAME_SECONDS, MAX_FRAMES, START_SECONDS, Interpolation, JointNames
from agents.motion.tunable import MotionFile
from basics.documents import Model
from soccer.field import CYCLE
from soccer.nao import Joint

_NAMES = [joint.name.lower() for joint in Joint]
# A mirror swaps the sides, and reverses the joints that turn about x or z.
NAO_JOINTS = JointNames(_NAMES, np.array([-1.0 if n.endswith(("roll", "yaw", "elbow")) else 1.0 for n in _NAMES]))
joint_rows, mirror = NAO_JOINTS.rows, NAO_JOINTS.mirror

Angles = Annotated[dict[str, Annotated[float, Field(ge=-720, le=720)]], AfterValidator(NAO_JOINTS.check)]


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
