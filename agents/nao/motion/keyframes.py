"""The NAO's keyframe files, which list joint angles to reach, and the time that each frame takes."""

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
_MIRROR_SIGNS = np.array([-1.0 if name.endswith(("roll", "yaw", "elbow")) else 1.0 for name in _NAMES])
NAO_JOINTS = JointNames(_NAMES, _MIRROR_SIGNS)
joint_rows = NAO_JOINTS.rows
mirror = NAO_JOINTS.mirror

Angles = Annotated[dict[str, Annotated[float, Field(ge=-720, le=720)]], AfterValidator(NAO_JOINTS.check)]


class Frame(Model):
    seconds: float = Field(gt=0, le=MAX_FRAME_SECONDS)  # since the frame before
    angles_deg: Angles = Field(default_factory=dict)  # a joint that is left out keeps its angle


class Swing(Model):
    """Says how keyframes that swing a leg meet the ball, so that they can be used as a kick.

    Lengths are in metres from the kicking ankle, and are given as if the left foot kicked.
    """

    foot: Literal["left", "right"]
    distance: float = Field(1.0, gt=0)  # how far the ball goes
    ball_ahead: float = Field(0.2, ge=0.195, le=0.4)
    ball_aside: float = Field(0.0, ge=-0.12, le=0.12)  # to the left
    direction_deg: float = Field(0.0, ge=-45, le=45)  # in which the ball leaves, to the left of straight ahead
    support_ahead: float = Field(0.0, ge=-0.05, le=0.15)  # where the other foot is put down before the swing


class KeyframeFile(MotionFile):
    kind: Literal["keyframes"]
    interpolation: Interpolation = "spline"
    kick: Swing | None = None  # with it, the file can be used as a kick
    start_deg: Angles = Field(default_factory=dict)  # a pose that the frames rely on, taken up before them
    frames: tuple[Frame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    @property
    def played_frames(self) -> tuple[Frame, ...]:
        """The frames, after two more that take up the start pose if there is one.

        A motion that is held stops at its first frame. The second one keeps the start pose for a cycle, so that holding
        never runs into the motion itself.
        """
        if not self.start_deg:
            return self.frames
        return (Frame(seconds=START_SECONDS, angles_deg=self.start_deg), Frame(seconds=CYCLE), *self.frames)
