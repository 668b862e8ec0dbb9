import pytest


@pytest.fixture
def team_yaml(tmp_path):
    """`team_yaml("tactics: {...}")` gives the path of a configuration."""

    def write(text):
        path = tmp_path / f"team-{len(list(tmp_path.iterdir()))}.yaml"
        path.write_text(text)
        return path

    return write
