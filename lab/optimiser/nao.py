"""The optimiser's workshop for the NAO, on the arena."""

from functools import cache
from typing import Any

from agents.motion.tunable import MotionFile
from agents.nao.motion.keyframes import KeyframeFile
from agents.nao.motion.kicks.from_keyframes import as_kick
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.library import load_motion
from agents.nao.settings import NaoSettings
from lab.motions.nao.kick_fitting import fit_swing
from lab.optimiser import tasks
from lab.optimiser.workshop import Workshop
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial

_arena_rig = cache(ArenaRig)


def _trial(settings: NaoSettings, seed: int) -> Trial:
    return Trial(_arena_rig(settings.robot_type), settings, seed)


def _inputs(settings: NaoSettings) -> dict[str, Any]:
    return {
        "--engine": settings.motions.walk_name.removesuffix("_walk"),
        "motions.kicks": settings.motions.kick_names,
        "localization": settings.localization.model_dump(mode="json", exclude_defaults=True),
    }


def _convert(motion: MotionFile, kind: type[MotionFile], settings: NaoSettings) -> MotionFile:
    if kind is KeyframeKick and isinstance(motion, KeyframeFile):
        return as_kick(motion, motion.kick or fit_swing(motion, settings))
    return motion


WORKSHOP = Workshop(tasks, robot_settings, load_motion, _trial, _inputs, _convert)
