"""All that a result depends on, in the form that `basics.resuming` compares."""

import os
from functools import cache
from pathlib import Path

from basics.resuming import digest
from team.settings.config import TeamConfig

_PLAYING_PACKAGES = ("agents", "strategy", "arena", "comms", "soccer")


def team_inputs(config: TeamConfig) -> dict[str, object]:
    """What team.yaml says, and a digest of each file that it names."""
    folder = config.path.parent
    files = [path for path in config.files()[1:] if path.is_file()]
    return config.file.model_dump(mode="json") | {
        os.path.relpath(path, folder): digest(path.read_bytes()) for path in files
    }


@cache
def code_inputs() -> dict[str, object]:
    """A digest of the source that plays, since people change a base team."""
    root = Path(__file__).resolve().parents[2]
    return {
        f"the code in {package}/": digest(b"".join(map(Path.read_bytes, sorted((root / package).rglob("*.py")))))
        for package in _PLAYING_PACKAGES
    }
