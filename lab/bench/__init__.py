"""Every figure in the docs. A benchmark is a module here with `run(options) -> dict[str, float]`."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from basics.errors import UserError
from lab.matches.server_address import ServerAddress


@dataclass(frozen=True)
class Options:
    server: ServerAddress | None = None  # None for the arena
    server_pid: int | None = None  # to measure the CPU time of that server
    peers: Mapping[str, str] = field(default_factory=dict)  # other teams' start commands, by name
    data: Path | None = None  # a folder of captures or images
    config: Path | None = None  # None for the shipped team.yaml
    quick: bool = False  # a smoke run: the same figures from far fewer samples
    seed: int = 1


def names() -> list[str]:
    """Modules and packages whose name starts with an underscore only serve the benchmarks."""
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))


def measure(name: str, options: Options) -> dict[str, float]:
    if name not in names():
        raise UserError(f"There is no benchmark {name!r}. Choose from {', '.join(names())}.")
    figures = importlib.import_module(f"{__name__}.{name}").run(options)
    return {key: float(value) for key, value in figures.items()}
