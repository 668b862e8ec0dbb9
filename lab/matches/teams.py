"""The configurations of the teams that meet."""

from pathlib import Path

from basics.errors import UserError
from team.settings.config import TeamConfig, load_config

SHIPPED = "shipped"


def load_team(path: Path | None, platform: str | None = None, name: str | None = None) -> TeamConfig:
    if platform not in (None, "simspark"):
        raise UserError(f"There is no platform {platform}.")
    return load_config(path, name=name)


def other_team(choice: str, ours: TeamConfig, name: str | None = None) -> TeamConfig:
    """`shipped` or a path, on our platform. With no `name` it gets one that is not ours."""
    name = name or ("Rival" if ours.name == "Opponent" else "Opponent")
    return load_team(
        None if choice.lower() == SHIPPED else Path(choice), ours.player(1).platform.competition.name, name
    )
