"""The team's configuration: `team.yaml` and the files that it names, loaded."""

import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from agents.decisions.settings import load_tactics
from agents.nao.motion.library import load_motions
from agents.nao.platform import SimSpark
from agents.nao.settings import NaoSettings
from agents.nao.skills.settings import load_networks
from basics.errors import UserError, printable
from basics.files import replacing
from basics.shipped import SHIPPED_CONFIG
from team.settings.team_file import NUMBERS, TeamFile, check_name, check_named_files, read_team_file

FILE_NAME = "team.yaml"


@dataclass(frozen=True)
class TeamConfig:
    """Everything loaded and checked. Where the command line overrides the file, `file` still has what it says."""

    path: Path
    file: TeamFile
    name: str
    robot_types: Mapping[int, int]
    penalty_shootout: bool
    settings_by_type: Mapping[int, NaoSettings]

    def player(self, number: int) -> NaoSettings:
        return self.settings_by_type[self.robot_types[number]]

    def players(self) -> dict[int, NaoSettings]:
        return {number: self.player(number) for number in NUMBERS}


def load_config(path: Path | None, *, name: str | None = None, penalty_shootout: bool = False) -> TeamConfig:
    """`path` is a team.yaml or its folder; None for the shipped one."""
    path = SHIPPED_CONFIG if path is None else path.absolute()
    path = path / FILE_NAME if path.is_dir() else path
    file = read_team_file(path)
    try:
        name = file.name if name is None else check_name(name)
    except ValueError as error:
        raise UserError(f"The team's name: {error}.") from None
    return assemble(path, file, name, file.robot_types, penalty_shootout)


def assemble(
    path: Path, file: TeamFile, name: str, robot_types: Mapping[int, int], penalty_shootout: bool
) -> TeamConfig:
    """Load the files that `file` names."""
    check_named_files(file, path)
    section = file.tactics.model_copy(update={"penalty_shootout": True}) if penalty_shootout else file.tactics
    tactics = load_tactics(section, path.parent)
    if file.localization.filter == "autoencoder" and not file.networks.pose_filter:
        raise UserError(f"{path}: localization.filter is autoencoder, so networks.pose_filter must name its file.")
    settings = {}
    for kind in sorted(set(robot_types.values())):
        motions = load_motions(file.motions, path.parent, kind)
        networks = load_networks(file.networks, path.parent, kind)
        settings[kind] = NaoSettings(SimSpark(), name, kind, tactics, file.localization, motions, networks)
    return TeamConfig(path, file, name, robot_types, penalty_shootout, settings)


def parse_numbers(text: str) -> tuple[int, ...]:
    """Shirt numbers from text like `1,9-11`."""
    numbers: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,2})(?:\s*-\s*([0-9]{1,2}))?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= 11:
            raise UserError(f"--players takes shirt numbers from 1 to 11, like 1-11 or 1,7, not '{printable(text)}'.")
        numbers.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return tuple(sorted(numbers))


def copy_shipped_config(folder: Path) -> Path:
    """Returns the new team.yaml. Nothing is written if any file would be overwritten."""
    names = sorted(path.relative_to(SHIPPED_CONFIG) for path in SHIPPED_CONFIG.rglob("*") if path.is_file())
    if taken := [name for name in names if (folder / name).exists()]:
        raise UserError(f"{folder / taken[-1]} exists already, so nothing was copied. Choose another folder.")
    for name in names:
        with replacing(folder / name) as scratch:
            shutil.copyfile(SHIPPED_CONFIG / name, scratch)  # without its mode: the install may be read-only
    return folder / FILE_NAME
