"""Having every kernel compiled before a socket opens."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from numba.core import event
from numba.core.dispatcher import Dispatcher

from agents.player import warm_up
from basics.errors import UserError
from basics.kernel_cache import cache_folders
from basics.progress import progress
from comms.percept_reader import read_percept
from team.config import TeamConfig

_PACKAGES = ("agents", "strategy", "arena", "comms")


def warm_team(config: TeamConfig, also: Callable[[], None] = lambda: None) -> None:
    """`also` runs other kernels, under the same progress bar."""
    with _compile_progress():
        read_percept(b"(time (now 0))")
        for settings in config.settings_by_type.values():
            warm_up(settings)
        also()


def prepare_install(config: TeamConfig) -> Path:
    """Compile into the cache beside the install, which goes along when that is copied or made read-only."""
    folder = cache_folders()[0]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UserError(f"Cannot write {folder}: {error.strerror}. Prepare before it is made read-only.") from error
    os.environ["ELEVEN_CACHE"] = str(folder)  # or what the user's own cache holds would be left out
    warm_team(config)
    return folder


@contextmanager
def _compile_progress() -> Iterator[None]:
    """Show how many of the imported kernels are compiled. With a warm cache it shows nothing."""
    with ExitStack() as stack:
        stack.enter_context(event.install_listener("numba:compile", _CompileListener(stack)))
        yield


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._waiting: set[Any] = set()
        self._advance: Callable[..., None] | None = None

    def on_start(self, _: Any) -> None:
        if self._advance is None:
            print("Compiling for this machine. It takes up to a minute or so, and happens only once.", file=sys.stderr)
            self._waiting = _uncompiled()
            self._advance = advance = self._stack.enter_context(progress("Compiling", len(self._waiting)))
            self._stack.callback(lambda: advance(len(self._waiting)))  # those that were cached, or are not needed

    def on_end(self, compiled: Any) -> None:
        kernel = compiled.data["dispatcher"]
        if self._advance and kernel in self._waiting:
            self._waiting.remove(kernel)
            self._advance(note=kernel.py_func.__module__)


def _uncompiled() -> set[Any]:
    modules = [module for name, module in list(sys.modules.items()) if name.partition(".")[0] in _PACKAGES]
    values = (value for module in modules for value in vars(module).values())
    return {value for value in values if isinstance(value, Dispatcher) and not value.signatures}
