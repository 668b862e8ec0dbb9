"""All that a result depends on, in the form that `basics.resuming` compares."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from basics.resuming import digest
from team.settings.config import TeamConfig

_PLAYING_PACKAGES = ("agents", "strategy", "arena", "comms", "soccer")


@dataclass(frozen=True)
class PartlyShipped:
    """An input that an upgrade of Eleven may change, since some or all of it comes with Eleven."""

    whole: object
    users_part: dict[str, Any]  # the entries of `whole` that the user chose; empty if there are none


def shared_part(before: Any, now: Any) -> tuple[Any, Any]:
    """Both values without the keys, at any depth, that only one of them has. Releases differ in their keys."""
    if isinstance(before, dict) and isinstance(now, dict):
        pairs = {key: shared_part(before[key], now[key]) for key in now if key in before}
        return {key: pair[0] for key, pair in pairs.items()}, {key: pair[1] for key, pair in pairs.items()}
    return before, now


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
