"""Limits of wall time for work outside a live match, such as loading a tactic or playing a trial of a drill.

On the main thread a timer signal interrupts the work, even where it sleeps or waits. Signals reach no other thread, so
there the work runs in a thread of its own, which is left behind if it is stuck in a system call.
"""

import ctypes
import faulthandler
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TypeVar

from numba.core.compiler_lock import global_compiler_lock

from agents.tactic.guard import TimeIsUp, force_out, guarded_call, interrupt
from basics.errors import UserError
from basics.standard_output import output_to_standard_error
from basics.user_code import USER_MODULE_PREFIX

T = TypeVar("T")

CALL_SECONDS = 10.0  # for a tactic to load, or to return from one call, unless its team's `hang_seconds` are more

_TICK_SECONDS = 0.2
_LONGEST_TICK_SECONDS = 2.0  # a longer gap means that the process was suspended
_COMPILED_HANG_SECONDS = 30.0  # of CPU time in compiled code that lets no Python run, after which the process ends
_STANDARD_ERROR = 2
_HAS_TIMER_SIGNALS = sys.platform != "win32"


def run_limited(work: Callable[[], T], seconds: float, what: str, hang_seconds: Iterable[float | None] = ()) -> T:
    """Return the result of `work`, or raise a UserError that names `what` and the line at which it hung.

    All of the work may take `seconds`. One call of a tactic may take `CALL_SECONDS`, or the longest of `hang_seconds`.
    A None among those lifts that limit, for someone who uses a debugger. What the work prints goes to standard error.
    """
    call_seconds = max([CALL_SECONDS, *(seconds if each is None else each for each in hang_seconds)])
    clock = _Clock(seconds, call_seconds, what)
    with _ending_compiled_hangs(), output_to_standard_error():
        if _HAS_TIMER_SIGNALS and threading.current_thread() is threading.main_thread():
            return _run_under_a_timer(work, clock)
        return _run_in_a_thread(work, clock)


class _Clock:
    """Counts the time that the work has taken, and the time of the call of a tactic that it is in."""

    def __init__(self, seconds: float, call_seconds: float, what: str) -> None:
        self.complaint: str | None = None  # once the time is up
        self._seconds = seconds
        self._call_seconds = call_seconds
        self._what = what
        self._last_tick = time.monotonic()
        self._spent = 0.0
        self._call: FrameType | None = None
        self._spent_in_call = 0.0

    def tick(self, frame: FrameType) -> None:
        """Note that the work is at `frame` now."""
        _postpone_the_end_of_the_process()
        now = time.monotonic()
        passed = min(now - self._last_tick, _LONGEST_TICK_SECONDS)
        self._last_tick = now
        self._spent += passed
        call = guarded_call(frame)
        if call is None or call is not self._call:
            self._call = call
            self._spent_in_call = 0.0
        elif not global_compiler_lock.is_locked() and not _is_importing_a_library(frame, call):
            self._spent_in_call += passed
        if self.complaint:
            return
        if self._spent_in_call >= self._call_seconds:
            problem = f"the tactic gave no answer for {self._call_seconds:g} s"
            self.complaint = f"{self._what} was stopped: {problem}, in {_place(frame)}."
        elif self._spent >= self._seconds:
            self.complaint = f"{self._what} passed its time limit of {self._seconds:g} s, in {_place(frame)}."


def _run_under_a_timer(work: Callable[[], T], clock: _Clock) -> T:
    def on_tick(number: int, frame: FrameType | None) -> None:
        if frame is None or frame.f_code.co_filename == __file__:  # the work has not begun, or has ended
            return
        clock.tick(frame)
        if working and clock.complaint and frame is not guarded_call(frame):
            interrupt(frame, TimeIsUp())

    working = True
    handler_before = signal.signal(signal.SIGALRM, on_tick)
    timer_before = signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
    try:
        return work()
    except TimeIsUp:
        working = False
        raise UserError(clock.complaint) from None
    finally:
        working = False
        signal.setitimer(signal.ITIMER_REAL, *timer_before)
        signal.signal(signal.SIGALRM, handler_before)


class _ForcedOut(TimeIsUp):
    """Python makes this error in the thread that it is sent to, which is how that thread comes to call `force_out`."""

    def __init__(self) -> None:
        force_out(sys._getframe(1), TimeIsUp())


def _run_in_a_thread(work: Callable[[], T], clock: _Clock) -> T:
    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    result: Future[T] = Future()
    output = sys.stdout
    thread = threading.Thread(target=run, name="limited work", daemon=True)
    thread.start()
    while thread.is_alive() and not clock.complaint:
        thread.join(_TICK_SECONDS)
        if frame := sys._current_frames().get(thread.ident or 0):
            clock.tick(frame)
    if not clock.complaint:
        return result.result()
    for error in (TimeIsUp, _ForcedOut):  # a thread that is stuck gets the last one if it ever wakes
        if thread.is_alive():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(error))
            thread.join(_TICK_SECONDS)
    sys.stdout = output  # which a tactic's call that is left behind cannot put back
    raise UserError(clock.complaint)


@contextmanager
def _ending_compiled_hangs() -> Iterator[None]:
    """End the process if the block hangs in compiled code, and print the lines that led there.

    Nothing else can interrupt such a loop.
    """
    if not _HAS_TIMER_SIGNALS:
        yield
        return
    with suppress(OSError, ValueError):  # where standard error is closed
        faulthandler.register(signal.SIGVTALRM, _STANDARD_ERROR, chain=True)
    _postpone_the_end_of_the_process()
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _postpone_the_end_of_the_process() -> None:
    if _HAS_TIMER_SIGNALS:
        signal.setitimer(signal.ITIMER_VIRTUAL, _COMPILED_HANG_SECONDS)


def _is_users(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith(USER_MODULE_PREFIX)


def _is_importing_a_library(frame: FrameType, call: FrameType) -> bool:
    """Return whether `frame` runs within the import of a library.

    A large library takes many seconds to import on a busy machine, which is not the tactic's fault.
    """
    for caller, _ in traceback.walk_stack(frame):
        if caller is call or _is_users(caller):
            return False
        if caller.f_code.co_name == "<module>":
            return True
    return False


def _place(frame: FrameType) -> str:
    """Return the line that the user's code is at, or else the line that is running."""
    shown = next((caller for caller, _ in traceback.walk_stack(frame) if _is_users(caller)), frame)
    return f"{shown.f_code.co_filename}, line {shown.f_lineno}"
