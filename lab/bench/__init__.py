"""Every figure in the docs. A benchmark is a module in `nao/` or `t1/` with `run(options) -> dict[str, float]`."""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from basics.errors import UserError
from basics.spelling import folded
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO, SIMSPARK

_PACKAGES = {SIMSPARK.name: f"{__name__}.nao", MUJOCO.name: f"{__name__}.t1"}
# The benchmarks that make use of each of these flags, by the platform.
_USERS_OF_FLAG = {
    "--peer": {"simspark": {"arena", "headless", "match", "team", "training"}, "mujoco": {"match"}},
    "--data": {"simspark": {"analysis", "camera", "localization", "pose_filter", "threat"}},
    "--server-pid": {"simspark": {"arena"}},
}
_ONLY_ON_THE_ARENA = {
    "analysis",
    "camera",
    "drill",
    "experiments",
    "headless",
    "league",
    "optimiser",
    "shoot_out",
    "threat",
    "training",
    "verdict",
}
_WITHOUT_CONFIG = {"camera", "experiments", "training", "verdict"}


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
    """Return the names of a platform's benchmarks. Modules that start with an underscore only serve the others."""
    modules = pkgutil.iter_modules(importlib.import_module(_PACKAGES[platform]).__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def measure(name: str, options: Options, platform: str = SIMSPARK.name) -> dict[str, float]:
    if (module := folded(name)) not in names(platform):
        raise UserError(f"There is no benchmark {name!r} on {platform}. Choose from {', '.join(names(platform))}.")
    figures = importlib.import_module(f"{_PACKAGES[platform]}.{module}").run(options)
    return {key: float(value) for key, value in figures.items()}


def unused_flags(chosen: Sequence[str], platform: str) -> list[str]:
    """Return the flags that none of the `chosen` benchmarks makes use of."""
    modules = set(map(folded, chosen))
    unused = [flag for flag, users in _USERS_OF_FLAG.items() if not modules & users.get(platform, set())]
    if modules <= _ONLY_ON_THE_ARENA:
        unused.append("--server")
    if modules <= _WITHOUT_CONFIG:
        unused.append("--config")
    return unused
