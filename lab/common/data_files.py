"""The data files that a tactic reads as it loads, such as a table of plays. They decide results as its code does."""

import os
import sys
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from team.processes.time_limit import run_limited
from team.settings.config import LOADING_SECONDS, TeamConfig

_FOLDERS_OF_PYTHON = frozenset({"__pycache__", "site-packages", "dist-packages"})

# While a tactic loads: the flags with which it has opened each file.
_opened: ContextVar[dict[Path, int]] = ContextVar("opened")


def data_files(config: TeamConfig) -> list[Path]:
    """Load the team's tactic once more, and return the files in its or the team's folder that it only reads."""
    tactic = config.player(1).tactics.tactic
    if tactic is None:
        return []
    opened: dict[Path, int] = {}

    def load() -> None:
        token = _opened.set(opened)
        try:
            tactic.instance()
        finally:
            _opened.reset(token)

    _add_audit_hook()
    run_limited(load, LOADING_SECONDS, "Loading", [config.file.supervisor.hang_seconds])
    folders = [_absolute(config.path.parent), _absolute(tactic.path.parent)]
    only_read = [path for path, flags in opened.items() if not flags & (os.O_WRONLY | os.O_RDWR)]
    return sorted(path for path in only_read if any(_is_data_in(folder, path) for folder in folders))


def _is_data_in(folder: Path, path: Path) -> bool:
    return path.is_relative_to(folder) and not _FOLDERS_OF_PYTHON & set(path.relative_to(folder).parts)


@cache
def _add_audit_hook() -> None:
    """Add an audit hook, which hears of every `open`, even in a library. It cannot be removed, so it is added once."""
    sys.addaudithook(_note_opening)


def _note_opening(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or (opened := _opened.get(None)) is None:
        return
    file, _, flags = arguments
    if not isinstance(file, int):  # a descriptor, whose file was noted when that was opened
        path = _absolute(os.fsdecode(file))
        opened[path] = opened.get(path, 0) | flags


def _absolute(path: str | Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100 (drops "..", and keeps symbolic links)
