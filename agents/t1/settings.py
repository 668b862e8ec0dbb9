"""What a T1 player is configured with."""

from dataclasses import dataclass

from agents.settings import PlayerSettings
from agents.t1.motion.library import Skills
from agents.t1.world.settings import WorldSettings


@dataclass(frozen=True)
class T1Settings(PlayerSettings):
    world: WorldSettings
    skills: Skills
