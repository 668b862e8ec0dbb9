"""What a NAO player is configured with."""

from dataclasses import dataclass, field

from agents.nao.motion.library import Motions
from agents.nao.skills.settings import Networks
from agents.nao.world.settings import LocalizationSettings
from agents.settings import PlayerSettings


@dataclass(frozen=True)
class NaoSettings(PlayerSettings):
    localization: LocalizationSettings
    motions: Motions
    networks: Networks = field(default_factory=Networks)
