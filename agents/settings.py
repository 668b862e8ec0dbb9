"""All that a player is configured with. It is frozen, so players can share it."""

from dataclasses import dataclass

from agents.decisions.settings import Tactics
from agents.platform import Platform


@dataclass(frozen=True)
class PlayerSettings:
    """The settings that every player has. Each platform adds those of its robot, in a subclass."""

    platform: Platform
    team_name: str
    robot_type: int
    tactics: Tactics
