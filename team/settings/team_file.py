"""What `team.yaml` may say on every platform. Each platform adds the keys of its robot, in a subclass."""

import re
from abc import abstractmethod
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self, TypeAlias, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field

from agents.decisions.settings import Tactics, TacticsSection
from agents.neural.weight_files import with_weight_files
from agents.platform import Platform
from agents.settings import PlayerSettings
from basics.documents import Model
from basics.errors import printable
from strategy.settings import Settings
from team.settings.defaults import DEFAULTS, version1_defaults

VERSION = 2  # has the keys of version 1, and other defaults: see `TeamFile.default_settings`

PlatformName: TypeAlias = Literal["simspark", "mujoco"]
Keys: TypeAlias = tuple[str | int, ...]  # the keys that lead to one value in the file
Section = TypeVar("Section", bound=Model)

_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.+-]{0,31}")


def _refuse_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"expected a number, found {str(value).lower()}")
    return value


def _check_version(version: int) -> int:
    if not 1 <= version <= VERSION:
        readable = f"this Eleven reads versions 1 to {VERSION}, not {version}"
        raise ValueError(f"{readable}. A newer file needs a newer Eleven")
    return version


def check_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise ValueError(f"expected up to 32 letters, digits and _ . + - with no spaces, found '{printable(name, 40)}'")
    return name


WholeNumber = Annotated[int, BeforeValidator(_refuse_boolean)]
Version = Annotated[int, AfterValidator(_check_version)]
Seconds = Annotated[float, Field(ge=0.1, le=86_400)]


class ServerSection(Model):
    host: str = Field(default="127.0.0.1", min_length=1)
    port: WholeNumber = Field(default=0, ge=1, le=65535)  # `completed` turns 0 into the platform's usual port


class SupervisorSection(Model):
    hang_seconds: Seconds | None = 0.3
    stall_seconds: Seconds = Field(default=1.0, ge=0.5)
    silence_seconds: Seconds = Field(default=10.0, ge=0.5)


class TeamFile(Model):
    PLATFORM: ClassVar[Platform]
    SHIPPED: ClassVar[Path]  # the folder of this platform's shipped configuration
    NETWORKS_KEY: ClassVar[str]  # the section that names the robot's networks
    RELOADED_KEYS: ClassVar[tuple[str, ...]] = ("version", "tactics", "motions")  # all others need a restart

    version: Version = VERSION
    platform: PlatformName
    name: Annotated[str, AfterValidator(check_name)] = "Eleven"
    server: ServerSection = ServerSection()
    supervisor: SupervisorSection = SupervisorSection()
    tactics: TacticsSection = TacticsSection()

    @abstractmethod
    def load_player(self, team_name: str, robot_type: int, tactics: Tactics, folder: Path) -> PlayerSettings:
        """Read the robot's own files. Their names are relative to `folder`."""

    def default_settings(self) -> Settings:
        """Return the values of the tactical settings that this file leaves out.

        The defaults describe the shipped networks and formations, and change with them. A file of version 1 that names
        its own, as `eleven init` wrote it, keeps the defaults that suit those.
        """
        is_whole = self.NETWORKS_KEY in self.model_fields_set and "formations" in self.tactics.model_fields_set
        if self.version == 1 and is_whole:
            return version1_defaults(self.platform)
        return DEFAULTS[self.platform]

    def with_default_settings(self) -> Self:
        """Return a copy in which every tactical setting that the file leaves out has its default."""
        settings = self.tactics.settings.over(self.default_settings())
        return self.model_copy(update={"tactics": self.tactics.model_copy(update={"settings": settings})})

    def line_up(self) -> dict[int, int]:
        """Return the robot type of each shirt number."""
        return dict.fromkeys(self.PLATFORM.competition.numbers, 0)

    def completed(self, folder: Path) -> Self:
        """Return a copy with the port filled in, and with shipped files for those that `or_shipped` finds missing."""
        formations = self.or_shipped(self.tactics.formations, folder)
        set_plays = self.or_shipped(self.tactics.set_plays, folder)
        tactics = self.tactics.model_copy(update={"formations": formations, "set_plays": set_plays})
        server = self.server.model_copy(update={"port": self.server.port or self.PLATFORM.default_port})
        return self.model_copy(update={"tactics": tactics, "server": server})

    def named_files(self) -> dict[Keys, str]:
        """Return the files and folders that must exist, by the keys that name them."""
        return {
            **{("tactics", "formations", key): name for key, name in self.tactics.formations},
            **{("tactics", "set_plays", key): name for key, name in self.tactics.set_plays},
            ("tactics", "module"): self.tactics.module or "",
        }

    def reloaded_files(self, folder: Path) -> list[Path]:
        return self.tactics.files(folder)

    def files_read_once(self, folder: Path) -> list[Path]:
        """Return the files whose change takes effect only at the next start."""
        return []

    def files(self, path: Path) -> list[Path]:
        """Return this file, which is at `path`, and all that it names."""
        return with_weight_files([path, *self.reloaded_files(path.parent), *self.files_read_once(path.parent)])

    def or_shipped(self, section: Section, folder: Path, keys: list[str] | None = None) -> Section:
        """Return `section` with the shipped file for each one that it does not name and `folder` does not have.

        `keys` are the section's keys that hold file names. By default, all do.
        """

        def locate(name: Any) -> Any:
            if isinstance(name, dict):
                return {key: locate(each) for key, each in name.items()}
            return str(self.SHIPPED / name) if name and not (folder / name).exists() else name

        unset = set(keys or type(section).model_fields) - section.model_fields_set
        return section.model_copy(update={key: locate(getattr(section, key)) for key in unset})
