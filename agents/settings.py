"""All that a player is configured with. It is frozen, so players can share it."""

from dataclasses import dataclass, field

from agents.decisions.settings import Tactics
from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.nao.world.settings import LocalizationSettings


@dataclass(frozen=True)
class PlayerSettings:
    team_name: str
    robot_type: int
    localization: LocalizationSettings
    tactics: Tactics
    motions: Motions
    networks: Networks = field(default_factory=Networks)
