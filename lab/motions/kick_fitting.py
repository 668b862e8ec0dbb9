"""Find out whether keyframes are a kick, with which foot, and where the ball should lie for it."""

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
from lab.optimiser.tasks._kicking import Shot, shoot
from lab.rig.arena import ArenaRig
from lab.rig.trial import Trial
from soccer.geometry import clamp
from soccer.nao import JOINT_COUNT, Joint

LONGEST_KICK = 8.0  # seconds
LEAST_SWING = 0.12  # metres that one foot gains on the other within SWING_CYCLES
SWING_CYCLES = 15
LEAST_LEAD = 0.05  # by which it is then ahead
TRIES, FINAL_TRIES = 3, 15

_THIGH, _SHANK = 0.12, 0.1
_STANDING = (0.5, -0.95)  # hip pitch and knee
_PLACES = {"ball_ahead": (0.2, 0.23), "ball_aside": (-0.03, 0.0, 0.03, 0.06), "support_ahead": (0.0, 0.04, 0.08)}
_NAME = "fitted"


def looks_like_a_kick(motion: KeyframeFile) -> bool:
    return sum(frame.seconds for frame in motion.frames) <= LONGEST_KICK and _swing(motion)[1] > LEAST_SWING


def fit_swing(motion: KeyframeFile, settings: NaoSettings) -> Swing:
    """Try the ball in a grid of places on the arena. The one from which it goes furthest, with few falls, wins."""
    if sum(frame.seconds for frame in motion.frames) > LONGEST_KICK:
        raise UserError(f"A kick may take {LONGEST_KICK:g} s at most, and this motion takes longer.")
    rig, foot = ArenaRig(settings.robot_type), _swing(motion)[0]

    def shots(swing: Swing, count: int) -> list[Shot]:
        trying = dataclasses.replace(settings, motions=settings.motions.replaced({_NAME: as_kick(motion, swing)}))
        return [shoot(Trial(rig, trying, seed), _NAME, swing.distance) for seed in range(count)]

    swings = [Swing(foot=foot, **dict(zip(_PLACES, at, strict=True))) for at in itertools.product(*_PLACES.values())]
    worths = []
    with progress("Trying the kick", len(swings)) as advance:
        for swing in swings:
            worths.append(sum(max(shot.rest.x, 0.0) ** 0.5 - 0.2 * shot.mishaps for shot in shots(swing, TRIES)))
            advance()
    best = swings[int(np.argmax(worths))]
    rests = [shot.rest for shot in shots(best, FINAL_TRIES)]
    distance = statistics.median(rest.length for rest in rests)
    direction = math.degrees(statistics.median(math.atan2(rest.y, rest.x) for rest in rests))
    measured = {"distance": max(round(distance, 1), 0.1), "direction_deg": round(clamp(direction, -45.0, 45.0), 1)}
    return best.model_copy(update=measured)


def _swing(motion: KeyframeFile) -> tuple[Literal["left", "right"], float]:
    """The foot that moves forward past the other the most in a short time, ending ahead of it, and by how much."""
    start = np.zeros(JOINT_COUNT)
    for hip in (Joint.LEFT_HIP_PITCH, Joint.RIGHT_HIP_PITCH):
        start[hip : hip + 2] = _STANDING
    rows, seconds = joint_rows([each.angles_deg for each in motion.frames]), [each.seconds for each in motion.frames]
    path = np.vstack([[start] * SWING_CYCLES, interpolate(start, rows, seconds, motion.interpolation)])
    lead = _foot_ahead(path, Joint.LEFT_HIP_PITCH) - _foot_ahead(path, Joint.RIGHT_HIP_PITCH)
    left, right = _greatest_gain(lead), _greatest_gain(-lead)
    return ("left", left) if left >= right else ("right", right)


def _greatest_gain(lead: Floats) -> float:
    windows = np.lib.stride_tricks.sliding_window_view(lead, SWING_CYCLES + 1)
    gains = windows[:, -1] - windows.min(axis=1)
    return float(gains.max(where=windows[:, -1] > LEAST_LEAD, initial=0.0))


def _foot_ahead(path: Floats, hip: Joint) -> Floats:
    """Of the hip, in metres."""
    ahead: Floats = _THIGH * np.sin(path[:, hip]) + _SHANK * np.sin(path[:, hip] + path[:, hip + 1])
    return ahead
