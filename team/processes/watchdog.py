"""Interrupting a player that hangs."""

import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from numba.core.compiler_lock import global_compiler_lock

_TICK_SECONDS = 0.1
# The team-mates of a player that hung may meet the same loop, one after the other. In that cycle they get less time.
_HURRIED_TICK_SECONDS, _HURRIED_SECONDS = 0.02, 0.04


class Hang(TimeoutError):
    """Raised inside the player's code, so the traceback shows where it hung. A tactic that gets it is switched off."""


class Watchdog:
    """A timer signal starts to tick when the process stops putting it off. So guarding an answer takes no system call.

    Only Python code can be interrupted: a hang in compiled code takes `--processes`.
    """

    def __init__(self, seconds: float | None, only_in: Callable[[FrameType], bool] | None = None) -> None:
        """With `only_in`, it interrupts nothing but the functions that this accepts, and what they call."""
        self._only_in, self._hurried = only_in, False
        self._seconds = None if sys.platform == "win32" else seconds
        self._armed = False
        self._last_tick: tuple[float, object] | None = None  # the thread's CPU time, and where it was in the code
        self._spent = 0.0
        self._next_handler: object = None

    def arm(self) -> None:
        self._last_tick, self._armed = None, True

    def disarm(self) -> None:
        self._armed = False

    def postpone(self) -> None:
        """Call this about ten times a second while it is running."""
        if self._seconds:
            self._hurried = False
            signal.setitimer(signal.ITIMER_REAL, 1.5 * _TICK_SECONDS, _TICK_SECONDS)

    @contextmanager
    def running(self) -> Iterator[None]:
        """For the main thread of each process that has players."""
        if self._seconds is None:
            yield
            return
        before = signal.signal(signal.SIGALRM, self._tick)
        self._next_handler = None if before == self._tick else before  # a forked child finds itself there
        self.postpone()
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            # Never the default, which is to die: another team in this process may set the timer once more.
            signal.signal(signal.SIGALRM, before if callable(before) else signal.SIG_IGN)

    def _tick(self, number: int, frame: FrameType | None) -> None:
        """Count time spent computing, or waiting at one instruction, but not time that a busy machine has taken."""
        if callable(self._next_handler):  # another team's, in `eleven play`
            self._next_handler(number, frame)
        if not self._armed or not frame or not self._seconds:
            return
        last, cpu, place = self._last_tick, time.thread_time(), (frame, frame.f_lasti)
        self._last_tick = cpu, place
        if last is None or global_compiler_lock.is_locked():  # compiling is slow, but it ends
            self._spent = 0.0
            return
        tick, limit = (_HURRIED_TICK_SECONDS, _HURRIED_SECONDS) if self._hurried else (_TICK_SECONDS, self._seconds)
        self._spent += tick if place == last[1] else cpu - last[0]
        if self._spent >= limit and self._may_interrupt(frame):
            self._last_tick, self._hurried = None, True
            signal.setitimer(signal.ITIMER_REAL, _HURRIED_TICK_SECONDS, _HURRIED_TICK_SECONDS)
            raise Hang(f"no answer after {limit} s")

    def _may_interrupt(self, frame: FrameType) -> bool:
        return self._only_in is None or any(self._only_in(caller) for caller, _ in traceback.walk_stack(frame))
