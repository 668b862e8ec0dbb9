"""What `team.yaml` may say on SimSpark: the NAO's types, motions, networks and world model."""

from pathlib import Path
from typing import Annotated, Literal, Self, cast

from pydantic import AfterValidator, Field

from agents.decisions.settings import Tactics
from agents.nao.motion.keyframes import KeyframeFile
from agents.nao.motion.library import NAMES, MotionSection, load_motion, load_motions
from agents.nao.platform import SimSpark
from agents.nao.settings import NaoSettings
from agents.nao.skills.settings import NetworkSection, Policies, load_networks
from agents.nao.world.settings import LocalizationSettings
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from soccer.nao import ROBOT_TYPES, quota_violation
from team.settings.config import TeamConfig
from team.settings.team_file import Keys, TeamFile, WholeNumber

_NUMBERS = SimSpark.competition.numbers
_DEFAULT_TYPES = dict.fromkeys(_NUMBERS, 1) | {1: 3, 3: 3, 7: 0, 8: 0}  # type 1, the fastest, plays in front


def _check_robot_type(robot_type: int) -> int:
    if robot_type not in ROBOT_TYPES:
        raise ValueError(f"expected a robot type from 0 to 4, found {robot_type}")
    return robot_type


def _check_line_up(differing: dict[int, int]) -> dict[int, int]:
    types = _DEFAULT_TYPES | differing
    if problem := quota_violation(types.values()):
        raise ValueError(problem)
    return types


_Number = Annotated[int, Field(ge=_NUMBERS[0], le=_NUMBERS[-1])]
_LineUp = dict[_Number, Annotated[WholeNumber, AfterValidator(_check_robot_type)]]


class SimSparkFile(TeamFile):
    PLATFORM = SimSpark()
    SHIPPED = SHIPPED_CONFIG
    NETWORKS_KEY = "networks"

    platform: Literal["simspark"] = "simspark"
    robot_types: Annotated[_LineUp, AfterValidator(_check_line_up)] = _DEFAULT_TYPES
    localization: LocalizationSettings = LocalizationSettings.model_validate({})
    motions: MotionSection = MotionSection()
    networks: NetworkSection = NetworkSection()

    def load_player(self, team_name: str, robot_type: int, tactics: Tactics, folder: Path) -> NaoSettings:
        if self.localization.filter == "autoencoder" and not self.networks.pose_filter:
            problem = "localization.filter is autoencoder, so networks.pose_filter must name its file"
            raise UserError(f"The configuration in {folder}: {problem}.")
        motions = load_motions(self.motions, folder, robot_type)
        if tactics.tactic:
            motions = motions.replaced({name: _load_own(name, path) for name, path in tactics.tactic.motions.items()})
        networks = load_networks(self.networks, folder, robot_type)
        return NaoSettings(self.PLATFORM, team_name, robot_type, tactics, self.localization, motions, networks)

    def line_up(self) -> dict[int, int]:
        return self.robot_types

    def completed(self, folder: Path) -> Self:
        motions = self.or_shipped(self.motions, folder, ["folder"])
        networks = self._without_unsuited_kicks(self.or_shipped(self.networks, folder))
        return super().completed(folder).model_copy(update={"motions": motions, "networks": networks})

    def _without_unsuited_kicks(self, networks: NetworkSection) -> NetworkSection:
        """Drop the default approach and kick of each robot type that has a run or a strike of the user's.

        The shipped long kick was trained only with the shipped run and strike.
        """

        def is_shipped(policies: Policies, kind: int) -> bool:
            return Path(policies.get(kind, "")).is_relative_to(self.SHIPPED)

        def suiting(policies: Policies) -> Policies:
            return {
                kind: name
                for kind, name in policies.items()
                if not is_shipped(policies, kind)
                or (is_shipped(networks.run, kind) and is_shipped(networks.strike, kind))
            }

        unnamed = {"approach", "kick"} - self.networks.model_fields_set
        return networks.model_copy(update={skill: suiting(networks.by_skill[skill]) for skill in unnamed})

    def named_files(self) -> dict[Keys, str]:
        motions, networks = self.motions, self.networks
        return {
            **super().named_files(),
            **{
                ("networks", skill, kind): name
                for skill, policies in networks.by_skill.items()
                for kind, name in policies.items()
            },
            ("networks", "pose_filter"): networks.pose_filter or "",
            ("motions", "folder"): motions.folder,
            **{
                ("motions", "types", kind, key): name
                for kind, names in motions.types.items()
                for key, name in names.items()
            },
        }

    def reloaded_files(self, folder: Path) -> list[Path]:
        return [*super().reloaded_files(folder), *self.motions.files(folder)]

    def files_read_once(self, folder: Path) -> list[Path]:
        return self.networks.files(folder)


def _load_own(name: str, path: Path) -> KeyframeFile:
    """Load one of the motions of the user's tactic."""
    if name in NAMES:
        raise UserError(f"The tactic calls {path} '{name}', which is one of the team's motions. Choose another name.")
    if not isinstance(motion := load_motion(path), KeyframeFile):
        raise UserError(f"{path} is one of the tactic's motions, so its kind must be keyframes.")
    return motion


def nao_file(config: TeamConfig) -> SimSparkFile:
    """Return the configuration's file, for work that needs a NAO. Raise UserError if it is another platform's."""
    if not isinstance(config.file, SimSparkFile):
        raise UserError(f"This works only on the platform simspark, and {config.path} is for {config.file.platform}.")
    return config.file


def nao_settings(config: TeamConfig, number: int) -> NaoSettings:
    """Return `config.player(number)`, for work that needs a NAO. Raise UserError on another platform."""
    nao_file(config)
    return cast(NaoSettings, config.player(number))


def nao_types(config: TeamConfig) -> list[NaoSettings]:
    """Return the settings of one player of each robot type that the team fields, in order of shirt number."""
    return list({kind: nao_settings(config, number) for number, kind in config.robot_types.items()}.values())
