"""Loads the configuration of the opposing team."""

from pathlib import Path

from team.settings.config import TeamConfig, load_config

SHIPPED = "shipped"


def other_team(choice: str, ours: TeamConfig, name: str | None = None) -> TeamConfig:
    """Load the team that `choice` names, `shipped` or a path, for our platform.

    With no `name`, it gets one that differs from ours.
    """
    name = name or ("Rival" if ours.name == "Opponent" else "Opponent")
    return load_config(None if choice.lower() == SHIPPED else Path(choice), name=name, platform=ours.competition.name)
