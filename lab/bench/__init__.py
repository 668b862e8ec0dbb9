"""Every figure in the docs. A benchmark is a module here with `run(options) -> dict[str, float]`."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from basics.errors import UserError
from basics.spelling import folded
from lab.matches.server_address import ServerAddress
from soccer.competitions import SIMSPARK


@dataclass(frozen=True)
class Options:
    server: ServerAddress | None = None  # None for the arena
    server_pid: int | None = None  # to measure the CPU time of that server
    peers: Mapping[str, str] = field(default_factory=dict)  # other teams' start commands, by name
    data: Path | None = None  # a folder of captures or images
    config: Path | None = None  # None for the shipped team.yaml
    quick: bool = False  # a smoke run: the same figures from far fewer samples
    seed: int = 1


def names(platform: str = SIMSPARK.name) -> list[str]:
    """Modules and packages whose name starts with an underscore only serve the benchmarks."""
    modules = pkgutil.iter_modules(importlib.import_module(_package(platform)).__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def measure(name: str, options: Options, platform: str = SIMSPARK.name) -> dict[str, float]:
    if (module := folded(name)) not in names(platform):
        raise UserError(f"There is no benchmark {name!r} on {platform}. Choose from {', '.join(names(platform))}.")
    figures = importlib.import_module(f"{_package(platform)}.{module}").run(options)
    return {key: float(value) for key, value in figures.items()}


def _package(platform: str) -> str:
    return __name__ if platform == SIMSPARK.name else f"{__name__}._{platform}"
