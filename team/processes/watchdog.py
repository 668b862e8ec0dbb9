"""Interrupts a player that hangs."""

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from numba.core.compiler_lock import global_compiler_lock

from agents.tactic.guard import Hang, guarded_call, interrupt, was_interrupted

_TICK_SECONDS = 0.1
# The team-mates of a player that hung may meet the same loop, one after the other. In that cycle they get less time.
_HURRIED_TICK_SECONDS = 0.02
_HURRIED_SECONDS = 0.04


class Watchdog:
    """Raises `Hang` in a player that takes too long over one answer.

    A healthy process keeps postponing a timer signal. Once it hangs, the signal starts to tick, and each tick counts
    the time. So guarding an answer, between `arm` and `disarm`, takes no system call.

    Only Python code can be interrupted: a hang in compiled code takes `--processes`.
    """

    def __init__(self, seconds: float | None, only_tactics: bool = False) -> None:
        """An answer may take `seconds`. With `only_tactics`, nothing but a tactic's code is interrupted."""
        self._only_tactics = only_tactics
        self._hurried = False
        self._seconds = None if sys.platform == "win32" else seconds
        self._armed = False
        self._last_tick: tuple[float, object] | None = None  # the thread's CPU time, and where it was in the code
        self._spent = 0.0  # seconds, on the answer that is being guarded
        self._next_handler: object = None

    def arm(self) -> None:
        self._last_tick = None
        self._armed = True

    def disarm(self) -> None:
        self._armed = False

    def postpone(self) -> None:
        """Put off the next tick. Call this about ten times a second while the watchdog is running."""
        if self._seconds:
            self._hurried = False
            signal.setitimer(signal.ITIMER_REAL, 1.5 * _TICK_SECONDS, _TICK_SECONDS)

    @contextmanager
    def running(self) -> Iterator[None]:
        """Handle the timer signal within the block. Use it on the main thread of each process that has players."""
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
        """Handle the timer signal. `frame` is where the main thread is."""
        if callable(self._next_handler):  # another team's, in `eleven play`
            self._next_handler(number, frame)
        if not self._armed or not frame or not self._seconds:
            return
        call = guarded_call(frame)
        if frame is call or (self._only_tactics and call is None):
            return
        self._count_time(place=call or (frame, frame.f_lasti))
        limit = _HURRIED_SECONDS if self._hurried else self._seconds
        if self._spent >= limit or was_interrupted(call):
            hang = Hang(f"no answer after {limit} s" + (", just after a team-mate hung" if self._hurried else ""))
            self._last_tick = None
            self._hurried = True
            signal.setitimer(signal.ITIMER_REAL, _HURRIED_TICK_SECONDS, _HURRIED_TICK_SECONDS)
            interrupt(frame, hang)

    def _count_time(self, place: object) -> None:
        """Count time spent computing, or staying in one place, but not time that a busy machine has taken.

        A place is one instruction of Eleven's own code, or one whole call of a tactic.
        """
        last_tick = self._last_tick
        cpu_time = time.thread_time()
        self._last_tick = cpu_time, place
        if last_tick is None or global_compiler_lock.is_locked():  # compiling is slow, but it ends
            self._spent = 0.0
            return
        last_cpu_time, last_place = last_tick
        tick_seconds = _HURRIED_TICK_SECONDS if self._hurried else _TICK_SECONDS
        self._spent += tick_seconds if place == last_place else cpu_time - last_cpu_time
