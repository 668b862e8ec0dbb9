"""Finds out whether keyframes are a kick, with which foot, and where the ball should lie for it."""

import dataclasses
import itertools
import math
import statistics
from typing import Literal

import numpy as np

from agents.motion.spline import interpolate
from agents.nao.motion.keyframes import KeyframeFile, Swing, joint_rows
from agents.nao.motion.kicks.from_keyframes import as_kick
from agents.nao.settings import NaoSettings
from basics.arrays import Floats
from basics.errors import UserError
from basics.progress import progress
from lab.rig.arena import ArenaRig
from lab.rig.shots import Shot, shoot
from lab.rig.trial import Trial
from soccer.geometry import clamp
from soccer.nao import JOINT_COUNT, Joint

LONGEST_KICK_SECONDS = 8.0
# In a kick, one foot gains LEAST_SWING on the other within SWING_CYCLES, and is then LEAST_LEAD ahead of it.
LEAST_SWING = 0.12  # m
SWING_CYCLES = 15
LEAST_LEAD = 0.05  # m

SHOTS_PER_PLACE = 3
SHOTS_AT_THE_BEST_PLACE = 15
MISHAP_COST = 0.2  # against the square root of a shot's length in metres

# The grid of places to try, in metres. `Swing` says what each one means.
_BALL_AHEAD = (0.2, 0.23)
_BALL_ASIDE = (-0.03, 0.0, 0.03, 0.06)
_SUPPORT_AHEAD = (0.0, 0.04, 0.08)

_THIGH_LENGTH = 0.12  # m
_SHANK_LENGTH = 0.1  # m
_STANDING_HIP_AND_KNEE = (0.5, -0.95)  # rad
_MOTION_NAME = "fitted"


def looks_like_a_kick(motion: KeyframeFile) -> bool:
    _, swing_length = _longest_swing(motion)
    return _seconds(motion) <= LONGEST_KICK_SECONDS and swing_length > LEAST_SWING


def fit_swing(motion: KeyframeFile, settings: NaoSettings) -> Swing:
    """Try the ball in a grid of places on the arena, and return the one from which it goes furthest with few falls."""
    if _seconds(motion) > LONGEST_KICK_SECONDS:
        raise UserError(f"A kick may take {LONGEST_KICK_SECONDS:g} s at most, and this motion takes longer.")
    rig = ArenaRig(settings.robot_type)
    foot, _ = _longest_swing(motion)

    def shots(swing: Swing, count: int) -> list[Shot]:
        motions = settings.motions.replaced({_MOTION_NAME: as_kick(motion, swing)})
        trying = dataclasses.replace(settings, motions=motions)
        return [shoot(Trial(rig, trying, seed), _MOTION_NAME, swing.distance) for seed in range(count)]

    swings = [
        Swing(foot=foot, distance=1.0, direction_deg=0.0, ball_ahead=ahead, ball_aside=aside, support_ahead=support)
        for ahead, aside, support in itertools.product(_BALL_AHEAD, _BALL_ASIDE, _SUPPORT_AHEAD)
    ]
    scores = []
    with progress("Trying the kick", len(swings)) as advance:
        for swing in swings:
            scores.append(sum(map(_score, shots(swing, SHOTS_PER_PLACE))))
            advance()
    best = swings[int(np.argmax(scores))]

    rests = [shot.rest for shot in shots(best, SHOTS_AT_THE_BEST_PLACE)]
    distance = statistics.median(rest.length for rest in rests)
    direction = math.degrees(statistics.median(math.atan2(rest.y, rest.x) for rest in rests))
    measured = {"distance": max(round(distance, 1), 0.1), "direction_deg": round(clamp(direction, -45.0, 45.0), 1)}
    return best.model_copy(update=measured)


def _seconds(motion: KeyframeFile) -> float:
    return sum(frame.seconds for frame in motion.frames)


def _score(shot: Shot) -> float:
    """Score a shot by its length. The square root makes three fair shots worth more than one lucky one."""
    return math.sqrt(max(shot.rest.x, 0.0)) - MISHAP_COST * shot.mishaps


def _longest_swing(motion: KeyframeFile) -> tuple[Literal["left", "right"], float]:
    """Return the foot that swings forward past the other the most in a short time, and by how many metres."""
    standing = np.zeros(JOINT_COUNT)
    for hip in (Joint.LEFT_HIP_PITCH, Joint.RIGHT_HIP_PITCH):
        standing[hip : hip + 2] = _STANDING_HIP_AND_KNEE
    rows = joint_rows([frame.angles_deg for frame in motion.frames])
    seconds = [frame.seconds for frame in motion.frames]
    path = np.vstack([[standing] * SWING_CYCLES, interpolate(standing, rows, seconds, motion.interpolation)])

    left_lead = _ankle_ahead_of_hip(path, Joint.LEFT_HIP_PITCH) - _ankle_ahead_of_hip(path, Joint.RIGHT_HIP_PITCH)
    left, right = _greatest_gain(left_lead), _greatest_gain(-left_lead)
    return ("left", left) if left >= right else ("right", right)


def _greatest_gain(lead: Floats) -> float:
    """Return the most that a foot's lead over the other grows in any stretch of cycles after which it is ahead."""
    windows = np.lib.stride_tricks.sliding_window_view(lead, SWING_CYCLES + 1)
    final_leads = windows[:, -1]
    gains = final_leads - windows.min(axis=1)
    return float(gains.max(where=final_leads > LEAST_LEAD, initial=0.0))


def _ankle_ahead_of_hip(path: Floats, hip: Joint) -> Floats:
    """Return the metres by which the ankle is in front of the hip, in each cycle of a path of joint angles."""
    thigh_pitch = path[:, hip]
    shank_pitch = thigh_pitch + path[:, hip + 1]
    ahead: Floats = _THIGH_LENGTH * np.sin(thigh_pitch) + _SHANK_LENGTH * np.sin(shank_pitch)
    return ahead
