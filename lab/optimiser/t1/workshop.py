"""The optimiser's workshop for the T1."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from agents.motion.tunable import MotionFile
from agents.t1.motion.library import Skills, load_motion
from basics.resuming import digest
from lab.motions.t1.trial import Trial, configured_skills
from lab.optimiser.definition import Task
from lab.optimiser.t1 import getting_up, saving
from lab.optimiser.workshop import Workshop


@dataclass(frozen=True)
class Settings:
    motions: Skills


class T1Workshop(Workshop[Settings]):
    TASKS: ClassVar[Mapping[str, Task]] = {
        "get-up-front": getting_up.FROM_FRONT,
        "get-up-back": getting_up.FROM_BACK,
        "get-up-side": getting_up.FROM_SIDE,
        "block": saving.BLOCK,
        "dive": saving.DIVE,
    }

    def settings(self, config: Path | None, robot_type: int, engine: str | None) -> Settings:
        return Settings(configured_skills(config))

    def trial(self, settings: Settings, seed: int) -> Trial:
        return Trial(settings.motions, seed)

    def inputs(self, settings: Settings) -> Mapping[str, object]:
        return {"the walk": digest(settings.motions.walk.parameters)}

    def load_motion(self, path: Path) -> MotionFile:
        return load_motion(path)


WORKSHOP = T1Workshop()
