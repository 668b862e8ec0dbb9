"""Reading a `team.yaml`, as the file of the platform that it names."""

import importlib
import os
from functools import lru_cache
from pathlib import Path
from typing import get_args

from pydantic import ConfigDict

from basics.documents import MAX_BYTES, Model, error_at, parse_document, parse_yaml
from basics.errors import UserError, printable
from basics.files import read_text
from basics.yaml_text import read_yaml
from team.settings.team_file import VERSION, PlatformName, TeamFile, Version

PLATFORMS: tuple[str, ...] = get_args(PlatformName)
DEFAULT_PLATFORM = PLATFORMS[0]

_MODELS = {"simspark": "SimSparkFile", "mujoco": "MujocoFile"}


class _Heading(Model):
    """The keys that decide how the others are read."""

    model_config = ConfigDict(extra="ignore")

    version: Version = VERSION
    platform: PlatformName | None = None


def file_model(platform: str | None) -> type[TeamFile]:
    """Return the class that reads a platform's team.yaml. Only that platform's robot is imported."""
    name = (platform or DEFAULT_PLATFORM).lower()
    if name not in PLATFORMS:
        raise UserError(f"There is no platform '{printable(name, 40)}'. Choose {' or '.join(PLATFORMS)}.")
    model: type[TeamFile] = getattr(importlib.import_module(f"{__package__}.{name}"), _MODELS[name])
    return model


def read_team_file(path: Path, platform: str | None = None) -> TeamFile:
    """Read a team.yaml. One that names no platform is read for `platform`, and one that names another is refused."""
    return parse_team_file(read_text(path, MAX_BYTES), str(path), platform).completed(path.parent)


def check_named_files(file: TeamFile, path: Path) -> None:
    """Raise an error at the first line that names a file which does not exist."""
    for keys, name in file.named_files().items():
        if not os.path.exists(path.parent / name):  # noqa: PTH110 (never raises)
            problem = f"there is no {printable(str(path.parent / name))}."
            raise error_at(read_text(path, MAX_BYTES), str(path), keys, problem)


@lru_cache(maxsize=4)
def parse_team_file(text: str, source: str, wanted: str | None) -> TeamFile:
    """Read the text of a team.yaml for the platform `wanted`. No file that it names is looked for."""
    parsed = parse_yaml(text, source) if not text.strip() else read_yaml(text, source) or {}  # {}: all comments
    named = parse_document(text, _Heading, source, parsed).platform
    model = file_model(wanted or named)
    if named and model is not file_model(named):
        problem = f"this configuration is for {named}, not {wanted}. `eleven init --platform {wanted} DIR` makes one."
        raise error_at(text, source, ["platform"], problem)
    return parse_document(text, model, source, parsed).with_default_settings()
