"""What the optimiser needs to know of the NAO: its tasks, its settings, and how to try a motion on the arena.

`lab.optimiser.workshop` says what each method is for.
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import ClassVar

from agents.motion.tunable import MotionFile
from agents.nao.motion.keyframes import KeyframeFile
from agents.nao.motion.kicks.from_keyframes import as_kick
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.library import load_motion
from agents.nao.settings import NaoSettings
from lab.motions.nao.kick_fitting import fit_swing
from lab.optimiser.definition import Task
from lab.optimiser.nao import getting_up, kick_power, kicks, saving, sprint, steering, walk
from lab.optimiser.workshop import Workshop
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial

_arena_rig = cache(ArenaRig)  # each process builds one rig for a robot type, and its trials reuse it


class NaoWorkshop(Workshop[NaoSettings]):
    TASKS: ClassVar[Mapping[str, Task]] = {
        "walk": walk.WALK,
        "circle": walk.CIRCLE,
        "sprint": sprint.SPRINT,
        "alternate": sprint.ALTERNATE,
        "go-to-target": steering.GO_TO_TARGET,
        "go-to-ball": steering.GO_TO_BALL,
        "approach": steering.APPROACH,
        "kick-power": kick_power.POWER,
        "kick-spot": kick_power.SPOT,
        "kick": kicks.LONG,
        "measured-kick": kicks.MEASURED,
        "zmp-kick": kicks.ZMP,
        "measured-approach": kicks.MEASURED_APPROACH,
        "measured-recovery": kicks.MEASURED_RECOVERY,
        "get-up-front": getting_up.FROM_FRONT,
        "get-up-back": getting_up.FROM_BACK,
        "get-up-side": getting_up.FROM_SIDE,
        "block": saving.BLOCK,
        "dive": saving.DIVE,
    }

    def settings(self, config: Path | None, robot_type: int, engine: str | None) -> NaoSettings:
        return robot_settings(config, robot_type, engine)

    def trial(self, settings: NaoSettings, seed: int) -> Trial:
        return Trial(_arena_rig(settings.robot_type), settings, seed)

    def inputs(self, settings: NaoSettings) -> Mapping[str, object]:
        return {
            "--engine": settings.motions.walk_name.removesuffix("_walk"),
            "motions.kicks": settings.motions.kick_names,
            "localization": settings.localization.model_dump(mode="json", exclude_defaults=True),
        }

    def load_motion(self, path: Path) -> MotionFile:
        return load_motion(path)

    def convert(self, motion: MotionFile, kind: type[MotionFile], settings: NaoSettings) -> MotionFile:
        """Make plain keyframes into a kick, if a kick is wanted."""
        if kind is KeyframeKick and isinstance(motion, KeyframeFile):
            return as_kick(motion, motion.kick or fit_swing(motion, settings))
        return motion


WORKSHOP = NaoWorkshop()
