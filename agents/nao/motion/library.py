"""The `motions` section of team.yaml, and the loading of the motion files that it names for one NAO."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal, TypeAlias, TypeVar, get_args

from pydantic import Field

from agents.motion.approach_parameters import ApproachFile
from agents.motion.tunable import MotionFile
from agents.nao.motion.keyframes import KeyframeFile
from agents.nao.motion.kicks.from_keyframes import as_kick
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.kicks.zmp import ZmpKick
from agents.nao.motion.walk.parameters import WalkFile
from basics.documents import MAX_BYTES, FileName, Model, error_at, parse_document, parse_yaml
from basics.errors import UserError, printable
from basics.files import read_text
from basics.spelling import folded, respelt
from soccer.nao import ROBOT_TYPES

MotionName: TypeAlias = Literal[
    "zmp_walk",
    "parametric_walk",
    "approach",
    "long_kick",
    "measured_kick",
    "zmp_kick",
    "get_up_front",
    "get_up_back",
    "get_up_side",
    "dive",
    "block",
]
NAMES: tuple[MotionName, ...] = get_args(MotionName)
# The class for each value of a motion file's key `kind`.
KINDS: dict[str, type[MotionFile]] = {
    "walk": WalkFile,
    "approach": ApproachFile,
    "keyframe_kick": KeyframeKick,
    "zmp_kick": ZmpKick,
    "keyframes": KeyframeFile,
}
# The kind of file that each motion must be.
_KIND_OF: dict[str, str] = dict.fromkeys(NAMES, "keyframes") | {
    "zmp_walk": "walk",
    "parametric_walk": "walk",
    "approach": "approach",
    "long_kick": "keyframe_kick",
    "measured_kick": "keyframe_kick",
    "zmp_kick": "zmp_kick",
}
_IMPORTABLE_SUFFIXES = (".xml", ".skl", ".mfb", ".csv")  # other teams' formats

F = TypeVar("F", bound=MotionFile)


class MotionSection(Model):
    """Says which walk and kicks to use, and where the motion files are.

    A motion's file is the one that `types` names for the robot type. Failing that it is `folder`/typeN/NAME.yaml, and
    failing that `folder`/NAME.yaml.
    """

    engine: Literal["zmp", "parametric"] = "zmp"
    kicks: Literal["keyframe", "zmp"] = "keyframe"
    folder: FileName = "motions"
    types: dict[Annotated[int, Field(ge=0, le=4)], dict[MotionName, FileName]] = Field(default_factory=dict)

    def path(self, folder: Path, robot_type: int, name: MotionName) -> Path:
        """Return the file of one motion. `folder` is the one that holds team.yaml."""
        if named := self.types.get(robot_type, {}).get(name):
            return folder / named
        file_name = f"{name.replace('_', '-')}.yaml"
        own = folder / self.folder / f"type{robot_type}" / file_name
        return own if own.exists() else folder / self.folder / file_name

    def files(self, folder: Path) -> list[Path]:
        """Return the files of all motions, for all robot types."""
        return sorted({self.path(folder, robot_type, name) for robot_type in ROBOT_TYPES for name in NAMES})


@dataclass(frozen=True)
class Motions:
    """All the motion files of one robot, by name."""

    walk_name: str
    kick_names: tuple[str, ...]  # from the shortest to the longest
    files: Mapping[str, MotionFile]

    def get(self, name: str, kind: type[F]) -> F:
        """Return a motion that is known to be of this class."""
        motion = self.files[name]
        assert isinstance(motion, kind)
        return motion

    @property
    def walk(self) -> WalkFile:
        return self.get(self.walk_name, WalkFile)

    @property
    def approach(self) -> ApproachFile:
        return self.get("approach", ApproachFile)

    def replaced(self, changes: Mapping[str, MotionFile]) -> "Motions":
        """Return a copy in which some motions are exchanged."""
        return Motions(self.walk_name, self.kick_names, {**self.files, **changes})


def load_motions(section: MotionSection, folder: Path, robot_type: int) -> Motions:
    """Load every motion for one robot type. Raises `UserError` if a file is unreadable or of the wrong kind."""
    files: dict[str, MotionFile] = {}
    for name in NAMES:
        path = section.path(folder, robot_type, name)
        files[name] = motion = load_motion(path)
        if _KIND_OF[name] == "keyframe_kick" and isinstance(motion, KeyframeFile):
            if motion.kick is None:
                raise UserError(
                    f"{path} is used as {name}, so its kind must be keyframe_kick, or it must say where the ball lies:"
                    f" eleven motion import {path} --kick -o FILE.yaml"
                )
            files[name] = as_kick(motion, motion.kick)
        if not isinstance(files[name], KINDS[_KIND_OF[name]]):
            raise UserError(f"{path} is used as {name}, so its kind must be {_KIND_OF[name]}.")
    kicks = ("zmp_kick",) if section.kicks == "zmp" else ("measured_kick", "long_kick")
    return Motions(f"{section.engine}_walk", kicks, files)


def load_motion(path: Path) -> MotionFile:
    """Load a motion file of any kind. Raises `UserError` if it is not a valid one for the NAO."""
    if path.suffix.lower() in _IMPORTABLE_SUFFIXES:
        raise UserError(f"{path} must be imported first: eleven motion import {path} -o FILE.yaml")
    return _parse(read_text(path, MAX_BYTES), str(path))


@lru_cache(maxsize=128)
def _parse(text: str, source: str) -> MotionFile:
    data = parse_yaml(text, source)
    entries = {folded(key): value for key, value in data.items()} if isinstance(data, dict) else {}
    if "platform" in entries:
        platform = printable(str(entries["platform"]), 40)
        raise error_at(text, source, ["platform"], f"this motion is for the platform {platform}, not for the NAO.")
    kind = respelt(entries.get("kind"), KINDS)
    if not isinstance(kind, str) or kind not in KINDS:
        raise error_at(text, source, ["kind"], f"expected one of {', '.join(KINDS)}.")
    return parse_document(text, KINDS[kind], source, data)
