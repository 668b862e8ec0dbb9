"""The T1's keyframe files, and the playing of one."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from agents.motion.keyframes import MAX_FRAME_SECONDS, MAX_FRAMES, START_SECONDS, Interpolation, JointNames
from agents.motion.spline import interpolate
from agents.motion.tunable import MotionFile
from basics.arrays import Floats
from basics.documents import Model
from soccer.t1 import JOINTS, MIRROR_SIGN

NAMES = JointNames(JOINTS, MIRROR_SIGN)

Angles = Annotated[dict[str, Annotated[float, Field(ge=-720, le=720)]], AfterValidator(NAMES.check)]


class Frame(Model):
    seconds: float = Field(gt=0, le=MAX_FRAME_SECONDS)  # since the frame before
    angles_deg: Angles  # a joint that is left out keeps its angle


class KeyframeFile(MotionFile):
    kind: Literal["keyframes"]
    platform: Literal["mujoco"]
    interpolation: Interpolation = "linear"
    start_deg: Angles = Field(default_factory=dict)  # a pose that the frames rely on, taken up before them
    frames: tuple[Frame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    @property
    def played_frames(self) -> tuple[Frame, ...]:
        """The frames, after one for the start pose if there is one."""
        if not self.start_deg:
            return self.frames
        return (Frame(seconds=START_SECONDS, angles_deg=self.start_deg), *self.frames)

    def path(self, start: Floats, mirrored: bool, frames: slice = slice(None)) -> Floats:
        """Return the joints' targets for each cycle, in radians, from the angles `start` through the chosen frames."""
        chosen = self.played_frames[frames]
        rows = NAMES.rows([frame.angles_deg for frame in chosen])
        seconds = [frame.seconds for frame in chosen]
        return interpolate(start, NAMES.mirror(rows) if mirrored else rows, seconds, self.interpolation)
