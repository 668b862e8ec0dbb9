"""All that a player is configured with. It is frozen, so players can share it."""

from dataclasses import dataclass

from agents.decisions.settings import Tactics
from agents.motion.library import Motions
from agents.world.settings import LocalizationSettings


@dataclass(frozen=True)
class PlayerSettings:
    team_name: str
    robot_type: int
    localization: LocalizationSettings
    tactics: Tactics
    motions: Motions
