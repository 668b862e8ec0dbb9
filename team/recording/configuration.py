"""A configuration as text inside a recording, and back."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path, PurePosixPath

from basics.errors import UserError, printable
from basics.files import read_text
from team.config import TeamConfig, assemble
from team.observation.kinds import Configuration
from team.team_file import NUMBERS, read_team_file


def describe_config(time: float, generation: int, config: TeamConfig) -> Configuration:
    paths = [Path(os.path.normpath(path)) for path in config.file.files(config.path)]
    root = os.path.commonpath([path.parent for path in paths])
    files = {}
    for path in paths:
        with suppress(UserError):  # removed since it was loaded
            files[path.relative_to(root).as_posix()] = read_text(path)
    return Configuration(time, generation, config.name, dict(config.robot_types), config.penalty_shootout, files)


def restore_config(recorded: Configuration) -> TeamConfig:
    """Its `path` no longer exists afterwards."""
    if not recorded.files or set(recorded.robot_types) != set(NUMBERS):
        raise UserError("The recording's configuration is incomplete.")
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        paths = [_unpack(Path(folder), name, text) for name, text in recorded.files.items()]
        file = read_team_file(paths[0])
        return assemble(paths[0], file, recorded.name, recorded.robot_types, recorded.penalty_shootout)


def _unpack(folder: Path, name: str, text: str) -> Path:
    path = folder / PurePosixPath(name)
    with suppress(OSError, ValueError):
        if path.resolve().is_relative_to(folder.resolve()):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
            return path
    raise UserError(f"The recording's configuration has a file that cannot be unpacked: {printable(name)}.")
