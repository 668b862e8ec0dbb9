"""The optimiser's workshop for the T1."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from agents.t1.motion.library import Skills, load_motion
from agents.t1.settings import T1Settings
from basics.resuming import digest
from lab.optimiser.t1 import tasks
from lab.optimiser.t1.trial import Trial
from lab.optimiser.workshop import Workshop
from soccer.competitions import MUJOCO
from team.settings.config import load_config


@dataclass(frozen=True)
class Settings:
    motions: Skills


def configured_skills(config: Path | None) -> Skills:
    """Those of a team.yaml, or of the shipped one."""
    return cast(T1Settings, load_config(config, platform=MUJOCO.name).player(1)).skills


WORKSHOP = Workshop(
    tasks,
    settings=lambda config, robot_type, engine: Settings(configured_skills(config)),
    load_motion=load_motion,
    trial=lambda settings, seed: Trial(settings.motions, seed),
    inputs=lambda settings: {"the walk": digest(settings.motions.walk.parameters)},
)
