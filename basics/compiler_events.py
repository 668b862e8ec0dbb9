"""Hooks into numba's compiler, to report what it compiles and to let Ctrl-C interrupt it cleanly."""

import inspect
import signal
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, cast

from numba.core import event


def watching_compiler(on_start: Callable[[Any], None]) -> AbstractContextManager[object]:
    """Within the block, call `on_start` with each kernel that must be compiled, as it is not cached."""
    listener = _Listener(lambda compiling: on_start(compiling.data["dispatcher"]))
    return cast(AbstractContextManager[object], event.install_listener("numba:compile", listener))


def keep_interrupts() -> None:
    """From now on, hold a Ctrl-C that comes while the compiler works until it is between two passes.

    Anywhere else it may hit a callback from LLVM or a finaliser. Python would then print it and carry on.
    """
    held = _HeldInterrupt()
    event.register("numba:compiler_lock", _Listener(held.enter, held.leave))
    event.register("numba:run_pass", _Listener(held.deliver))


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, start: Callable[[Any], None], end: Callable[[Any], None] = lambda _: None) -> None:
        self._start = start
        self._end = end

    def on_start(self, happening: Any) -> None:
        self._start(happening)

    def on_end(self, happening: Any) -> None:
        self._end(happening)


class _HeldInterrupt(threading.local):
    """Stands in for the program's handler of Ctrl-C while the compiler works, and calls it when it is safe."""

    def __init__(self) -> None:
        self._depth = 0  # the compiler's lock is taken again for each function that a kernel calls
        self._handler: Any = None  # the program's own, while ours stands in for it
        self._waiting = False

    def enter(self, _: object) -> None:
        self._depth += 1
        is_main = threading.current_thread() is threading.main_thread()
        if self._depth == 1 and is_main and callable(signal.getsignal(signal.SIGINT)):
            self._handler = signal.signal(signal.SIGINT, self._hold)

    def leave(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0 and self._handler:
            handler = self._handler
            self._handler = None
            signal.signal(signal.SIGINT, handler)
            self._call(handler)

    def deliver(self, _: object) -> None:
        self._call(self._handler)

    def _hold(self, number: int, frame: object) -> None:
        self._waiting = True

    def _call(self, handler: Any) -> None:
        if self._waiting:
            self._waiting = False
            handler(signal.SIGINT, inspect.currentframe())
