"""Interrupting a player that hangs."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from numba.core.compiler_lock import global_compiler_lock

_TICKS_ALLOWED = 3


class Hang(Exception):
    """Raised inside the player's code, so the traceback shows where it hung."""


class Watchdog:
    """A timer signal ticks all the time, so that guarding one answer takes no system call.

    Ticks that fall while the process is not running count as one. So a busy machine is not mistaken for a hang.
    Only Python code can be interrupted: a hang in compiled code takes `--processes`.
    """

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds
        self._ticks: int | None = None
        self._next_handler: object = None

    def arm(self) -> None:
        self._ticks = 0

    def disarm(self) -> None:
        self._ticks = None

    @contextmanager
    def running(self) -> Iterator[None]:
        """For the main thread of each process that has players."""
        if self._seconds is None or sys.platform == "win32":
            yield
            return
        before = signal.signal(signal.SIGALRM, self._tick)
        self._next_handler = None if before == self._tick else before  # a forked child finds itself there
        signal.setitimer(signal.ITIMER_REAL, self._seconds / _TICKS_ALLOWED, self._seconds / _TICKS_ALLOWED)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)

    def _tick(self, number: int, frame: FrameType | None) -> None:
        if callable(self._next_handler):  # another team's, in `eleven play`
            self._next_handler(number, frame)
        if self._ticks is None or global_compiler_lock.is_locked():  # compiling is slow, but it ends
            return
        self._ticks += 1
        if self._ticks > _TICKS_ALLOWED:
            raise Hang(f"no answer after {self._seconds} s")
