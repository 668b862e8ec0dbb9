"""All that the optimiser needs to know of a platform's robot."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from agents.motion.tunable import MotionFile
from basics import extras

_MODULES = {"simspark": ".nao", "mujoco": ".t1.workshop"}  # each defines WORKSHOP


@dataclass(frozen=True)
class Workshop:
    """A robot's settings are a frozen dataclass, whose `motions` have `files` and `replaced` as the NAO's do."""

    tasks: ModuleType  # the package of its built-in tasks
    settings: Callable[[Path | None, int, str | None], Any]  # from --config, --type and --engine
    load_motion: Callable[[Path], MotionFile]
    trial: Callable[[Any, int], Any]  # what an episode is given, from the settings and a seed
    # What else in the settings decides a search, beside the motions' files. A resumed one must find the same.
    inputs: Callable[[Any], Mapping[str, Any]] = lambda settings: {}
    # The motion of --from as a file of the kind that is given, where one kind can be made from another.
    convert: Callable[[MotionFile, type[MotionFile], Any], MotionFile] = lambda motion, kind, settings: motion


def workshop_of(platform: str) -> Workshop:
    if platform == "mujoco":
        extras.require("mujoco")
    workshop: Workshop = importlib.import_module(_MODULES[platform], __package__).WORKSHOP
    return workshop
