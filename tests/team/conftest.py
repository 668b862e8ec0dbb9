import pytest

from team.settings.config import copy_shipped_config


@pytest.fixture
def team_yaml(tmp_path):
    """A copy of the shipped configuration, to edit."""
    return copy_shipped_config(tmp_path / "config")
