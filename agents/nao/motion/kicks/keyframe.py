"""The keyframe kick: one step of the walk plants the support foot beside the ball, then keyframes swing the leg."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from agents.motion.keyframes import MAX_FRAME_SECONDS, MAX_FRAMES, Interpolation
from agents.motion.spline import interpolate
from agents.motion.tunable import tunable
from agents.nao.motion.keyframes import Angles, Frame, joint_rows
from agents.nao.motion.kicks.base import KickFile
from basics.arrays import Floats
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.nao import Joint


class KickFrame(Frame):
    per_metre_deg: Angles = Field(default_factory=dict)  # added for each metre beyond the middle of the range
    # A shorter kick swings more slowly: the frame's time is multiplied by (middle of the range / distance) ^ slowing.
    # The first frame that has this is the one in which the foot meets the ball.
    slowing: float = Field(default=0.0, ge=0, le=3)


class KeyframeKick(KickFile):
    kind: Literal["keyframe_kick"]

    # The step that plants the support foot. Its place is in metres from the ball, along and across the kick.
    plant_seconds: float = tunable(0.18, 0.015, 0.1, 0.4)
    plant_lift: float = tunable(0.018, 0.004, 0, 0.08)  # more than the walk's own
    plant_behind: float = tunable(0.12, 0.012, -0.2, 0.4)
    plant_behind_per_metre: float = tunable(0.0, 0.001)
    plant_aside: float = tunable(0.11, 0.008, -0.1, 0.35)
    plant_toe_out_deg: float = tunable(10.0, 3, -60, 90)
    plant_turn_share: float = tunable(0.8, 0.2)  # the share of an error in direction that the foot turns by

    # The kicking leg makes up for the ball's offset from its spot, in radians for each metre. A longer or wider step
    # would not, since the body does not follow the foot in time. The walk's speed counts as an offset too.
    hip_pitch_per_ahead: float = tunable(3.3, 0.7)
    knee_per_ahead: float = tunable(0.0, 0.7)
    hip_roll_per_aside: float = tunable(3.3, 0.7)
    ahead_per_speed: float = tunable(0.0, 0.06)
    aside_per_speed: float = tunable(0.0, 0.06)

    interpolation: Interpolation = "spline"
    frames: tuple[KickFrame, ...] = Field(min_length=1, max_length=MAX_FRAMES)

    def foothold(self, ball: Pose, distance: float) -> Pose:
        """Return where to plant the support foot. It and `ball` are measured from the kicking ankle."""
        spot = self.spot
        toe_out = math.radians(self.plant_toe_out_deg)
        heading = spot.heading + self.plant_turn_share * (ball.heading - spot.heading)
        aimed = spot._replace(heading=min(heading, toe_out))  # feet cannot turn inwards
        behind = self.plant_behind + self.plant_behind_per_metre * self.extra_metres(distance)
        return aimed.then(Pose(-behind, -self.plant_aside, -toe_out))

    def path(self, start: Floats, ball: Pose, velocity: Pose, distance: float) -> Floats:
        """Return the joint angles for each cycle of the swing, beginning from the angles `start`.

        `ball`, from the kicking ankle, and the walk's `velocity` are as they were when the kick began.
        """
        rows = joint_rows([frame.angles_deg for frame in self.frames])
        rows += self.extra_metres(distance) * np.nan_to_num(joint_rows([frame.per_metre_deg for frame in self.frames]))

        ahead = ball.x - self.ball_ahead + self.ahead_per_speed * velocity.x
        aside = ball.y - self.ball_aside + self.aside_per_speed * velocity.y
        rows[:, Joint.LEFT_HIP_PITCH] += self.hip_pitch_per_ahead * ahead
        rows[:, Joint.LEFT_KNEE] += self.knee_per_ahead * ahead
        rows[:, Joint.LEFT_HIP_ROLL] += self.hip_roll_per_aside * aside

        middle = (self.shortest + self.longest) / 2
        slowdown = middle / (middle + self.extra_metres(distance))
        seconds = [min(frame.seconds * slowdown**frame.slowing, MAX_FRAME_SECONDS) for frame in self.frames]
        contact = next((index for index, frame in enumerate(self.frames) if frame.slowing), None)
        if contact is not None:  # the physics sees whole cycles only, so the foot must meet the ball at one
            seconds[0] += -sum(seconds[: contact + 1]) % CYCLE
        return interpolate(start, rows, seconds, self.interpolation)
