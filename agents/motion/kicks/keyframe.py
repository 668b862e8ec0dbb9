"""The keyframe kick: one step of the walk plants the support foot beside the ball, then keyframes swing the leg."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from agents.motion.keyframes import MAX_FRAMES, Angles, Frame, Interpolation, joint_rows
from agents.motion.kicks.base import KickFile
from agents.motion.spline import interpolate
from agents.motion.tunable import tunable
from basics.arrays import Floats
from soccer.geometry import Pose


class KickFrame(Frame):
    per_metre_deg: Angles = Field(default_factory=dict)  # added for each metre beyond the middle of the range


class KeyframeKick(KickFile):
    kind: Literal["keyframe_kick"]
    # The support foot's place, from the ball and its direction. So the step takes up the approach's error.
    plant_seconds: float = tunable(0.18, 0.015, 0.1, 0.4)
    plant_behind: float = tunable(0.12, 0.012, -0.05, 0.3)
    plant_behind_per_metre: float = tunable(0.0, 0.001)
    plant_aside: float = tunable(0.11, 0.008, 0.08, 0.25)
    plant_toe_out_deg: float = tunable(10.0, 3, -20, 60)
    # A longer or wider step leaves the body in another state; these shares of the error are made up for it.
    plant_ahead_share: float = tunable(1.0, 0.1)
    plant_aside_share: float = tunable(1.0, 0.1)
    plant_turn_share: float = tunable(1.0, 0.1)
    interpolation: Interpolation = "spline"
    frames: tuple[KickFrame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    def foothold(self, ball: Pose, distance: float) -> Pose:
        direction = math.radians(self.direction_deg)
        aimed = Pose(
            self.ball_ahead + self.plant_ahead_share * (ball.x - self.ball_ahead),
            self.ball_aside + self.plant_aside_share * (ball.y - self.ball_aside),
            direction + self.plant_turn_share * (ball.heading - direction),
        )
        behind = self.plant_behind + self.plant_behind_per_metre * self.extra_metres(distance)
        return aimed.then(Pose(-behind, -self.plant_aside, -math.radians(self.plant_toe_out_deg)))

    def path(self, start: Floats, distance: float) -> Floats:
        rows = joint_rows([frame.angles_deg for frame in self.frames])
        rows += self.extra_metres(distance) * np.nan_to_num(joint_rows([frame.per_metre_deg for frame in self.frames]))
        return interpolate(start, rows, [frame.seconds for frame in self.frames], self.interpolation)
