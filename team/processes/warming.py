"""Has every kernel compiled, or loaded from the cache, before a socket opens.

A warm-up is a function that calls kernels once, so that no player has to wait for the compiler during a match.
"""

import os
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

from numba.core.registry import CPUDispatcher

from agents.settings import PlayerSettings
from basics.compiler_events import watching_compiler
from basics.errors import UserError
from basics.kernel_cache import cache_folders
from basics.progress import progress
from team.processes.forking import fork
from team.settings.config import TeamConfig

_WarmUps: TypeAlias = Sequence[Callable[[], object]]


class _NotInCache(Exception):
    """A kernel would have to be compiled."""


def warm_team(config: TeamConfig, also: Callable[[], None] = lambda: None) -> None:
    """Run the warm-ups of the team's robots, and then `also`. Progress is shown only if something is compiled."""
    players = map(_without_tactic, config.settings_by_type.values())
    warm_ups = [each for settings in players for each in config.platform.warm_ups(settings)]
    warm_ups.append(also)
    try:
        with watching_compiler(_refuse):
            _run(warm_ups)
    except _NotInCache:
        print("Compiling for this machine. It takes half a minute or so, and happens only once.", file=sys.stderr)
        with _second_core(warm_ups[::-1]), _compile_progress():
            _run(warm_ups)


def prepare_install(config: TeamConfig) -> Path:
    """Compile into the cache beside the install, and return its folder.

    That cache stays usable when the install is copied or made read-only.
    """
    folder = cache_folders()[0]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UserError(f"Cannot write {folder}: {error.strerror}. Prepare before it is made read-only.") from error
    os.environ["ELEVEN_CACHE"] = str(folder)  # or what the user's own cache holds would be left out
    warm_team(config)
    return folder


def _without_tactic(settings: PlayerSettings) -> PlayerSettings:
    """Leave out the user's tactic. No watchdog runs yet, so one that hangs would never let the team start."""
    return replace(settings, tactics=replace(settings.tactics, tactic=None))


def _run(warm_ups: _WarmUps) -> None:
    for warm_up in warm_ups:
        warm_up()


def _refuse(kernel: Any) -> NoReturn:
    raise _NotInCache


@contextmanager
def _second_core(warm_ups: _WarmUps) -> Iterator[None]:
    """Meanwhile, run the warm-ups in a child process too. What it has compiled is then found in the cache."""

    def work() -> None:
        with suppress(Exception):  # the parent meets the same error, and reports it
            _run(warm_ups)

    child = fork(work, keep=()) if hasattr(os, "fork") and (os.cpu_count() or 1) > 1 else None
    try:
        yield
    finally:
        if child:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


@contextmanager
def _compile_progress() -> Iterator[None]:
    """Show how many of the imported kernels have machine code."""
    modules = [module for name, module in list(sys.modules.items()) if not name.startswith("numba")]
    values = (value for module in modules for value in list(getattr(module, "__dict__", {}).values()))
    waiting = {value for value in values if type(value) is CPUDispatcher and not value.signatures}

    def count(kernel: Any) -> None:
        if kernel in waiting:
            waiting.remove(kernel)
            advance(note=kernel.py_func.__name__)

    with progress("Compiling", len(waiting)) as advance, watching_compiler(count):
        yield
        advance(len(waiting))  # those that the other core compiled, or that are not needed
