"""What `team.yaml` may say."""

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field

from agents.decisions.settings import TacticsSection
from agents.nao.motion.library import MotionSection
from agents.nao.skills.settings import NetworkSection
from agents.nao.world.settings import LocalizationSettings
from basics.documents import MAX_BYTES, Model, error_at, parse_document
from basics.errors import printable
from basics.files import read_text
from basics.shipped import SHIPPED_CONFIG
from soccer.nao import ROBOT_TYPES, quota_violation

VERSION = 1
NUMBERS = range(1, 12)

_DEFAULT_TYPES = dict.fromkeys(range(1, 12), 1) | {1: 3, 3: 3, 7: 0, 8: 0}  # type 1, the fastest, plays in front
_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.+-]{0,31}")


def _refuse_switch(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"expected a number, found {str(value).lower()}")
    return value


def _check_version(version: int) -> int:
    if version != VERSION:
        raise ValueError(f"this Eleven reads version {VERSION}, not {version}. A newer file needs a newer Eleven")
    return version


def check_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise ValueError(f"expected up to 32 letters, digits and _ . + - with no spaces, found '{printable(name, 40)}'")
    return name


def _check_robot_type(robot_type: int) -> int:
    if robot_type not in ROBOT_TYPES:
        raise ValueError(f"expected a robot type from 0 to 4, found {robot_type}")
    return robot_type


def _check_line_up(types: dict[int, int]) -> dict[int, int]:
    if missing := [str(number) for number in NUMBERS if number not in types]:
        raise ValueError(f"expected a type for each number from 1 to 11, but there is none for {', '.join(missing)}")
    if problem := quota_violation(types.values()):
        raise ValueError(problem)
    return types


WholeNumber = Annotated[int, BeforeValidator(_refuse_switch)]
Seconds = Annotated[float, Field(ge=0.1, le=86_400)]
LineUp = dict[Annotated[int, Field(ge=1, le=11)], Annotated[WholeNumber, AfterValidator(_check_robot_type)]]


class ServerSection(Model):
    host: str = Field(default="127.0.0.1", min_length=1)
    port: WholeNumber = Field(default=3100, ge=1, le=65535)


class SupervisorSection(Model):
    hang_seconds: Seconds | None = 0.3
    stall_seconds: Seconds = Field(default=1.0, ge=0.5)
    silence_seconds: Seconds = Field(default=10.0, ge=0.5)


class TeamFile(Model):
    version: Annotated[int, AfterValidator(_check_version)] = VERSION
    name: Annotated[str, AfterValidator(check_name)] = "Eleven"
    server: ServerSection = ServerSection()
    robot_types: Annotated[LineUp, AfterValidator(_check_line_up)] = _DEFAULT_TYPES
    supervisor: SupervisorSection = SupervisorSection()
    localization: LocalizationSettings = LocalizationSettings.model_validate({})
    tactics: TacticsSection = TacticsSection()
    motions: MotionSection = MotionSection()
    networks: NetworkSection = NetworkSection()

    def files(self, path: Path) -> list[Path]:
        """This file, which is at `path`, and those that it names."""
        named = (name for section in (self.tactics, self.motions, self.networks) for name in section.files(path.parent))
        return list(dict.fromkeys([path, *named]))


Section = TypeVar("Section", bound=Model)


def read_team_file(path: Path) -> TeamFile:
    """A file that it does not name, and that is not beside it under the usual name, is the shipped one."""
    file, folder = _parse(read_text(path, MAX_BYTES), str(path)), path.parent
    formations = _or_shipped(file.tactics.formations, folder)
    tactics = file.tactics.model_copy(
        update={"formations": formations, "set_plays": _or_shipped(file.tactics.set_plays, folder)}
    )
    motions, networks = _or_shipped(file.motions, folder, ["folder"]), _or_shipped(file.networks, folder)
    return file.model_copy(update={"tactics": tactics, "motions": motions, "networks": networks})


def check_named_files(file: TeamFile, path: Path) -> None:
    """Point to the line that names a file which does not exist."""
    named: dict[tuple[str | int, ...], str] = {
        **{("tactics", "formations", key): name for key, name in file.tactics.formations},
        **{("tactics", "set_plays", key): name for key, name in file.tactics.set_plays},
        **{("networks", "run", kind): name for kind, name in file.networks.run.items()},
        **{("networks", "strike", kind): name for kind, name in file.networks.strike.items()},
        ("networks", "pose_filter"): file.networks.pose_filter or "",
        ("motions", "folder"): file.motions.folder,
        **{
            ("motions", "types", kind, key): name
            for kind, names in file.motions.types.items()
            for key, name in names.items()
        },
    }
    for keys, name in named.items():
        if not os.path.exists(path.parent / name):  # noqa: PTH110 (never raises)
            problem = f"there is no {printable(str(path.parent / name))}."
            raise error_at(read_text(path, MAX_BYTES), str(path), keys, problem)


@lru_cache(maxsize=4)
def _parse(text: str, source: str) -> TeamFile:
    return parse_document(text, TeamFile, source)


def _or_shipped(section: Section, folder: Path, keys: list[str] | None = None) -> Section:
    """`section` with the default file names under `keys` pointing to the shipped files, where there are no others."""

    def locate(name: Any) -> Any:
        if isinstance(name, dict):
            return {key: locate(each) for key, each in name.items()}
        return str(SHIPPED_CONFIG / name) if name and not (folder / name).exists() else name

    unset = set(keys or type(section).model_fields) - section.model_fields_set
    return section.model_copy(update={key: locate(getattr(section, key)) for key in unset})
