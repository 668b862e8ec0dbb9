"""All that a result depends on, in the form that `basics.resuming` compares."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from basics.resuming import digest
from basics.shipped import ROOT, SHIPPED_CONFIG
from lab.common.data_files import data_files
from team.settings.config import TeamConfig

_PLAYING_PACKAGES = ("agents", "strategy", "arena", "comms", "soccer")
_SHIPPED = "the shipped "  # stands for the folder of the shipped configuration


@dataclass(frozen=True)
class PartlyShipped:
    """An input that an upgrade of Eleven may change, since some or all of it comes with Eleven."""

    whole: object
    users_part: dict[str, Any]  # the entries of `whole` that the user chose; empty if there are none


def as_stored(inputs: Mapping[str, object]) -> dict[str, Any]:
    """Return the inputs in a form that JSON can hold."""
    values = {name: value.whole if isinstance(value, PartlyShipped) else value for name, value in inputs.items()}
    return dict(to_jsonable_python(values))


def shared_part(before: Any, now: Any) -> tuple[Any, Any]:
    """Return both values without the keys, at any depth, that only one has. Releases differ in their keys."""
    if isinstance(before, dict) and isinstance(now, dict):
        pairs = {key: shared_part(before[key], now[key]) for key in now if key in before}
        return {key: pair[0] for key, pair in pairs.items()}, {key: pair[1] for key, pair in pairs.items()}
    return before, now


def team_inputs(config: TeamConfig) -> PartlyShipped:
    """Return what team.yaml says, and a digest of each file that the team reads, wherever its folder lies."""
    folder = config.path.parent
    named_files = [path for path in (*config.files()[1:], *data_files(config)) if path.is_file()]
    digests = {_name_of(path, folder): digest(path.read_bytes()) for path in named_files}
    whole = _without_install_path(config.file.model_dump(mode="json", exclude={"version"})) | digests
    if config.path.is_relative_to(SHIPPED_CONFIG):
        return PartlyShipped(whole, {})
    chosen = _without_install_path(config.file.model_dump(mode="json", exclude={"version"}, exclude_unset=True))
    own_files = {name: value for name, value in digests.items() if not name.startswith(_SHIPPED)}
    return PartlyShipped(whole, _without_shipped_files(chosen) | own_files)


@cache
def code_inputs() -> dict[str, object]:
    """Return a digest of each package that plays. Users change the code, and that changes results."""
    return {f"the code in {package}/": PartlyShipped(_digest_of(ROOT / package), {}) for package in _PLAYING_PACKAGES}


def _digest_of(package: Path) -> str:
    return digest(b"".join(path.read_bytes() for path in sorted(package.rglob("*.py"))))


def _name_of(path: Path, folder: Path) -> str:
    if path.is_relative_to(SHIPPED_CONFIG):
        return f"{_SHIPPED}{path.relative_to(SHIPPED_CONFIG)}"
    return os.path.relpath(path, folder)


def _without_install_path(value: Any) -> Any:
    """Take the install's folder out of file names, so that they are the same wherever Eleven is installed."""
    if isinstance(value, dict):
        return {key: _without_install_path(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_without_install_path(each) for each in value]
    return value.replace(f"{SHIPPED_CONFIG}/", _SHIPPED) if isinstance(value, str) else value


def _without_shipped_files(section: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _without_shipped_files(value) if isinstance(value, dict) else value
        for key, value in section.items()
        if isinstance(value, dict) or _SHIPPED not in str(value)
    }
