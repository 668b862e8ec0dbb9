"""The optimiser's workshop for the T1."""

from dataclasses import dataclass
from pathlib import Path

from agents.t1.motion.library import Skills, SkillSection, load_motion, load_skills
from basics.resuming import digest
from basics.shipped import SHIPPED_CONFIG
from lab.optimiser.t1 import tasks
from lab.optimiser.t1.trial import Trial
from lab.optimiser.workshop import Workshop


@dataclass(frozen=True)
class Settings:
    motions: Skills


def configured_skills(config: Path | None) -> Skills:
    return load_skills(SkillSection(), SHIPPED_CONFIG / "mujoco")


WORKSHOP = Workshop(
    tasks,
    settings=lambda config, robot_type, engine: Settings(configured_skills(config)),
    load_motion=load_motion,
    trial=lambda settings, seed: Trial(settings.motions, seed),
    inputs=lambda settings: {"the walk": digest(settings.motions.walk.parameters)},
)
