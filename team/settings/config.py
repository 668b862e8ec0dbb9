"""The team's configuration: `team.yaml` and the files that it names, loaded."""

import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from agents.decisions.settings import load_tactics
from agents.neural.loading import trained_for_another_robot
from agents.neural.weight_files import with_weight_files
from agents.platform import Platform
from agents.settings import PlayerSettings
from basics.errors import UserError, printable, warn
from basics.files import replacing
from soccer.competition import Competition
from team.processes.time_limit import run_limited
from team.settings.reading import PLATFORMS, check_named_files, file_model, read_team_file
from team.settings.team_file import TeamFile, check_name

FILE_NAME = "team.yaml"
LOADING_SECONDS = 120.0  # for a tactic, with the libraries that it imports


@dataclass(frozen=True)
class TeamConfig:
    """A configuration that is loaded and checked. `file` keeps its own values where the command line overrides them."""

    path: Path
    file: TeamFile
    name: str
    robot_types: Mapping[int, int]
    penalty_shootout: bool
    settings_by_type: Mapping[int, PlayerSettings]

    @property
    def platform(self) -> Platform:
        return self.file.PLATFORM

    @property
    def competition(self) -> Competition:
        return self.file.PLATFORM.competition

    def files(self) -> list[Path]:
        """Return team.yaml, the files that it names, and those that the user's tactic imports or names."""
        tactic = self.player(1).tactics.tactic
        return with_weight_files([*self.file.files(self.path), *(tactic.files if tactic else ())])

    def player(self, number: int) -> PlayerSettings:
        return self.settings_by_type[self.robot_types[number]]

    def players(self) -> dict[int, PlayerSettings]:
        return {number: self.player(number) for number in self.competition.numbers}


def load_config(
    path: Path | None, *, name: str | None = None, penalty_shootout: bool = False, platform: str | None = None
) -> TeamConfig:
    """Load a configuration.

    `path` is a team.yaml or its folder, or None for the shipped one. With no `platform`, the file decides.
    """
    path = file_model(platform).SHIPPED if path is None else path.absolute()
    path = path / FILE_NAME if path.is_dir() else path
    file = read_team_file(path, platform)
    try:
        name = file.name if name is None else check_name(name)
    except ValueError as error:
        raise UserError(f"The team's name: {error}.") from None
    return assemble(path, file, name, file.line_up(), penalty_shootout)


def assemble(
    path: Path, file: TeamFile, name: str, robot_types: Mapping[int, int], penalty_shootout: bool, run_code: bool = True
) -> TeamConfig:
    """Load the files that `file` names. Loading the user's tactic runs it, so without `run_code` it is left out."""
    check_named_files(file, path)
    section = file.tactics.model_copy(update={"penalty_shootout": True}) if penalty_shootout else file.tactics
    load = partial(load_tactics, section, path.parent, file.PLATFORM, run_code)
    if section.module and run_code:
        tactics = run_limited(load, LOADING_SECONDS, "Loading", [file.supervisor.hang_seconds])
    else:
        tactics = load()
    if tactics.tactic:
        for skill, network in tactics.tactic.networks.items():
            if difference := trained_for_another_robot(network, file.platform, robot_types.values()):
                warn(f"{tactics.tactic.path}: the network of '{skill}' may not work: {difference}.")
    settings = {kind: file.load_player(name, kind, tactics, path.parent) for kind in sorted(set(robot_types.values()))}
    return TeamConfig(path, file, name, robot_types, penalty_shootout, settings)


def parse_numbers(text: str, team_size: int) -> tuple[int, ...]:
    """Return the shirt numbers in text like `1,9-11`."""
    numbers: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,2})(?:\s*-\s*([0-9]{1,2}))?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= team_size:
            wanted = f"shirt numbers from 1 to {team_size}, like 1-{team_size} or 1,7"
            raise UserError(f"--players takes {wanted}, not '{printable(text)}'.")
        numbers.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return tuple(sorted(numbers))


def copy_shipped_config(folder: Path, platform: str | None = None) -> Path:
    """Copy the shipped configuration, and return the new team.yaml. If any of its files exists, write nothing."""
    shipped = file_model(platform).SHIPPED
    found = (path.relative_to(shipped) for path in shipped.rglob("*") if path.is_file())
    names = sorted(name for name in found if name.parts[0] not in PLATFORMS)
    if taken := [name for name in names if (folder / name).exists()]:
        raise UserError(f"{folder / taken[-1]} exists already, so nothing was copied. Choose another folder.")
    for name in names:
        with replacing(folder / name) as scratch:
            shutil.copyfile(shipped / name, scratch)  # without its mode: the install may be read-only
    return folder / FILE_NAME
