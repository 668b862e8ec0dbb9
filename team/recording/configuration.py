"""A configuration as text inside a recording, and back."""

import base64
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from agents.neural.weight_files import with_weight_files
from basics.errors import UserError, printable
from basics.files import read_text
from soccer.competitions import COMPETITIONS
from team.observation.kinds import Configuration
from team.settings.config import TeamConfig, assemble
from team.settings.reading import read_team_file


def describe_config(time: float, generation: int, config: TeamConfig) -> Configuration:
    """Return an observation that holds the contents of all the configuration's files."""
    paths = [Path(os.path.normpath(path)) for path in config.files()]
    root = os.path.commonpath([path.parent for path in paths])
    networks = [path for path in paths if path.suffix.lower() == ".onnx"]
    binary_paths = with_weight_files(networks)
    tactic = config.player(1).tactics.tactic
    code_in_force = {os.path.normpath(name): text for name, text in tactic.texts.items()} if tactic else {}
    files, binary_files = {}, {}
    for path in paths:
        name = path.relative_to(root).as_posix()
        with suppress(UserError, OSError):  # removed since it was loaded
            if path in binary_paths:
                binary_files[name] = base64.b64encode(path.read_bytes()).decode()
            elif str(path) in code_in_force:
                files[name] = code_in_force[str(path)]
            else:
                files[name] = read_text(path)
    fixed = config.name, dict(config.robot_types), config.penalty_shootout
    return Configuration(time, generation, *fixed, files, binary_files, config.competition.name)


def restore_config(recorded: Configuration, run_code: bool = False) -> TeamConfig:
    """Load a recorded configuration from a temporary folder, so its `path` no longer exists afterwards.

    Loading a tactic runs its code, so a configuration that has one is refused without `run_code`.
    """
    competition = COMPETITIONS.get(recorded.platform)
    if not recorded.files or not competition or set(recorded.robot_types) != set(competition.numbers):
        raise UserError("The recording's configuration is incomplete.")
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        path = unpack_files(recorded, Path(folder))
        file = read_team_file(path, recorded.platform)
        if file.tactics.module and not run_code:
            raise UserError(
                f"This match was played with the tactic {printable(file.tactics.module)}, and a replay would run that"
                " code. If you trust the recording, add --run-tactic."
            )
        return assemble(path, file, recorded.name, recorded.robot_types, recorded.penalty_shootout)


def unpack_files(recorded: Configuration, folder: Path) -> Path:
    """Write the recorded files into `folder`, and return the path of the team.yaml."""
    for name, text in recorded.binary_files.items():
        _unpack(folder, name, text, base64.b64decode)
    first, *_ = [_unpack(folder, name, text, str.encode) for name, text in recorded.files.items()]
    return first


def _unpack(folder: Path, name: str, text: str, to_bytes: Callable[[str], bytes]) -> Path:
    path = folder / PurePosixPath(name)
    with suppress(OSError, ValueError):
        if path.resolve().is_relative_to(folder.resolve()):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(to_bytes(text))
            return path
    raise UserError(f"The recording's configuration has a file that cannot be unpacked: {printable(name)}.")
