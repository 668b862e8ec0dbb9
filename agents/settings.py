"""All that a player is configured with. It is frozen, so players can share it."""

from dataclasses import dataclass, field

from agents.decisions.settings import Tactics
from agents.motion.library import Motions
from agents.neural.settings import Networks
from agents.world.settings import LocalizationSettings


@dataclass(frozen=True)
class PlayerSettings:
    team_name: str
    robot_type: int
    localization: LocalizationSettings
    tactics: Tactics
    motions: Motions
    networks: Networks = field(default_factory=Networks)
