"""All that the optimiser needs to know of a platform's robot. `nao/` and `t1/` each have one `Workshop`."""

import importlib
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import Field
from pathlib import Path
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from agents.motion.tunable import MotionFile
from basics import extras
from lab.optimiser.definition import Task
from lab.optimiser.space import MotionSet

_MODULES = {"simspark": ".nao.workshop", "mujoco": ".t1.workshop"}  # each defines WORKSHOP


class RobotSettings(Protocol):
    """All that decides how one robot moves, as a frozen dataclass. It travels to the workers."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    @property
    def motions(self) -> MotionSet: ...


Settings = TypeVar("Settings", bound=RobotSettings)


class Workshop(ABC, Generic[Settings]):
    TASKS: ClassVar[Mapping[str, Task]]  # the built-in ones, by the names that the command takes

    @abstractmethod
    def settings(self, config: Path | None, robot_type: int, engine: str | None) -> Settings:
        """Return the settings of the robot that --config, --type and --engine describe."""

    @abstractmethod
    def trial(self, settings: Settings, seed: int) -> object:
        """Return what an episode is given: the robot, alone on a field."""

    @abstractmethod
    def inputs(self, settings: Settings) -> Mapping[str, object]:
        """Return what decides a search beside the motions' files. A resumed search must find the same."""

    @abstractmethod
    def load_motion(self, path: Path) -> MotionFile:
        """Load the motion that --from names."""

    def convert(self, motion: MotionFile, kind: type[MotionFile], settings: Settings) -> MotionFile:
        """Return `motion` as a file of that kind if one can be made from it, and otherwise unchanged."""
        return motion


def workshop_of(platform: str) -> Workshop[RobotSettings]:
    """Return a platform's workshop. Only that platform's robot is imported."""
    if platform == "mujoco":
        extras.require("mujoco")
    workshop: Workshop[RobotSettings] = importlib.import_module(_MODULES[platform], __package__).WORKSHOP
    return workshop
