"""Having every kernel compiled before a socket opens."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import Any, cast

from numba.core import event
from numba.core.dispatcher import Dispatcher

from agents.nao.warm_up import warm_up
from basics.errors import UserError
from basics.kernel_cache import cache_folders
from basics.progress import progress
from comms.action import Action
from comms.simspark.commands import write_action
from comms.simspark.percept_reader import read_percept
from team.settings.config import TeamConfig

_PACKAGES = ("agents", "strategy", "arena", "comms")


def warm_team(config: TeamConfig, also: Callable[[], None] = lambda: None) -> None:
    """`also` runs other kernels, under the same progress bar."""
    with _compile_progress():
        write_action(Action(read_percept(b"(time (now 0))").joints))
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


def watching_compiler(on_start: Callable[[Any], None]) -> AbstractContextManager[object]:
    """Call `on_start` with each kernel that is about to be compiled. One that is in the cache is not."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, compiling: Any) -> None:
            on_start(compiling.data["dispatcher"])

        def on_end(self, _: Any) -> None:
            pass

    return cast(AbstractContextManager[object], event.install_listener("numba:compile", Listener()))


@contextmanager
def _compile_progress() -> Iterator[None]:
    """Show how many of the imported kernels are compiled. With a warm cache it shows nothing."""
    waiting: set[Any] = set()
    advance: Callable[..., None] | None = None

    def count(kernel: Any) -> None:
        nonlocal advance
        if advance is None:
            print("Compiling for this machine. It takes a minute or so, and happens only once.", file=sys.stderr)
            waiting.update(_uncompiled())
            advance = stack.enter_context(progress("Compiling", len(waiting)))
        if kernel in waiting:
            waiting.remove(kernel)
            advance(note=kernel.py_func.__module__)

    with ExitStack() as stack, watching_compiler(count):
        yield
        if advance:
            advance(len(waiting))  # those that were in the cache, or are not needed


def _uncompiled() -> set[Any]:
    modules = [module for name, module in list(sys.modules.items()) if name.partition(".")[0] in _PACKAGES]
    values = (value for module in modules for value in vars(module).values())
    return {value for value in values if isinstance(value, Dispatcher) and not value.signatures}
