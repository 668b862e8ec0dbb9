"""The optimiser's workshop for the T1."""

from dataclasses import dataclass

from agents.t1.motion.library import Skills, load_motion
from basics.resuming import digest
from lab.optimiser.t1 import tasks
from lab.optimiser.workshop import Workshop
from lab.rig.t1_trial import Trial, configured_skills


@dataclass(frozen=True)
class Settings:
    motions: Skills


WORKSHOP = Workshop(
    tasks,
    settings=lambda config, robot_type, engine: Settings(configured_skills(config)),
    load_motion=load_motion,
    trial=lambda settings, seed: Trial(settings.motions, seed),
    inputs=lambda settings: {"the walk": digest(settings.motions.walk.parameters)},
)
