"""Turns a plain keyframe file that swings a leg, such as another team's kick, into a `KeyframeKick`."""

import math

import numpy as np

from agents.nao.motion.keyframes import Frame, KeyframeFile, Swing, joint_rows, mirror
from agents.nao.motion.kicks.keyframe import KeyframeKick, KickFrame
from soccer.geometry import Point, Pose
from soccer.nao import Joint

FEET_APART = 0.11  # m between the ankles of a standing NAO


def as_kick(motion: KeyframeFile, swing: Swing) -> KeyframeKick:
    """Return a kick that puts the feet side by side, then plays the frames as written. Tuning may change both."""
    ball = Pose(swing.ball_ahead, swing.ball_aside, math.radians(swing.direction_deg))
    support = ball.to_local(Point(swing.support_ahead, -FEET_APART))
    return KeyframeKick(
        version=1,
        kind="keyframe_kick",
        made_by=motion.made_by,
        shortest=swing.distance,
        longest=swing.distance,
        ball_ahead=swing.ball_ahead,
        ball_aside=swing.ball_aside,
        direction_deg=swing.direction_deg,
        plant_behind=round(-support.x, 4),
        plant_aside=round(-support.y, 4),
        plant_toe_out_deg=swing.direction_deg,
        plant_turn_share=0.0,
        hip_pitch_per_ahead=0.0,
        hip_roll_per_aside=0.0,
        interpolation=motion.interpolation,
        frames=tuple(_for_left_foot(frame, swing) for frame in motion.played_frames),
    )


def _for_left_foot(frame: Frame, swing: Swing) -> KickFrame:
    """Return the frame, mirrored if it was written for the right foot."""
    if swing.foot == "left":
        return KickFrame(seconds=frame.seconds, angles_deg=frame.angles_deg)
    mirrored = np.degrees(mirror(joint_rows([frame.angles_deg])[0])).round(3).tolist()
    angles = {joint.name.lower(): angle for joint, angle in zip(Joint, mirrored, strict=True) if not math.isnan(angle)}
    return KickFrame(seconds=frame.seconds, angles_deg=angles)
