"""The T1's keyframe files, and the playing of one."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from agents.motion.keyframes import MAX_FRAME_SECONDS, MAX_FRAMES, JointNames
from agents.motion.spline import interpolate
from agents.motion.tunable import MotionFile
from basics.arrays import Floats
from basics.documents import Model
from soccer.t1 import JOINTS, MIRROR_SIGN

NAMES = JointNames(JOINTS, MIRROR_SIGN)


class Frame(Model):
    seconds: float = Field(gt=0, le=MAX_FRAME_SECONDS)  # since the frame before
    angles_deg: Annotated[dict[str, Annotated[float, Field(ge=-720, le=720)]], AfterValidator(NAMES.check)]


class KeyframeFile(MotionFile):
    """A joint that a frame leaves out keeps its angle."""

    kind: Literal["keyframes"]
    platform: Literal["mujoco"]
    frames: tuple[Frame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    def path(self, start: Floats, mirrored: bool, frames: slice = slice(None)) -> Floats:
        """The targets for each cycle, from the angles `start` through the chosen frames."""
        rows = NAMES.rows([frame.angles_deg for frame in self.frames[frames]])
        seconds = [frame.seconds for frame in self.frames[frames]]
        return interpolate(start, NAMES.mirror(rows) if mirrored else rows, seconds, "linear")
