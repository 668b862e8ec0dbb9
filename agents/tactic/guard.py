"""The one door through which a tactic's code is called, and the means to stop a call that does not return.

Nothing here watches the clock. Those who do, such as the supervisor's watchdog, find a running call on the stack with
`guarded_call`, and end it with `interrupt`.
"""

import sys
import threading
import weakref
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any, NoReturn, TypeVar

T = TypeVar("T")


class Hang(BaseException):
    """Raised in a player that takes too long. A tactic that gets it is switched off, and the player plays on.

    It is no `Exception`, so that an `except Exception` in the tactic does not catch it.
    """


class TimeIsUp(BaseException):
    """Raised to end a whole trial or match. Unlike a `Hang`, it passes through the player."""


class _Stop:
    """The order to end one call of a tactic's code."""

    def __init__(self, error: BaseException) -> None:
        self.error = error
        self._frames: set[FrameType] = set()
        self._trace_before = sys.gettrace()

    def enforce(self, innermost: FrameType, call: FrameType) -> None:
        """Make every further line of the call raise the error, so that no `except` can lead back into a loop."""
        frame: FrameType | None = innermost
        while frame is not None and frame is not call:
            if not frame.f_code.co_filename.startswith("<frozen importlib"):  # which must release its locks
                self._frames.add(frame)
                self._trace(frame)
            frame = frame.f_back

    def end(self) -> None:
        frames, self._frames = self._frames, set()
        for frame in frames:
            frame.f_trace = None
        if frames:
            sys.settrace(self._trace_before)

    def _trace(self, frame: FrameType) -> None:
        """Make a frame raise the error again at each line.

        Python drops a trace function that raises. So when this one is dropped, it installs its successor.
        """
        if frame not in self._frames:
            return
        if not isinstance(frame.f_trace, partial):
            trace = partial(_raise_at_each_line, type(self.error))
            weakref.finalize(trace, self._trace, frame)
            frame.f_trace = trace
        sys.settrace(_trace_no_new_calls)


_stops: dict[FrameType, _Stop] = {}  # by the frame of `call_guarded`


def call_guarded(function: Callable[..., T], *arguments: Any) -> T:
    """Call a tactic's code.

    What it prints goes to standard error. Threads that it starts are daemons, so they do not keep the process alive.
    If it was interrupted, that error is raised, even where the tactic has caught it.
    """
    thread: Any = threading.current_thread()
    output, was_daemon = sys.stdout, thread._daemonic
    try:
        sys.stdout, thread._daemonic = sys.stderr, True  # a new thread copies this flag, which has no public setter
        return function(*arguments)
    finally:
        sys.stdout, thread._daemonic = output, was_daemon
        if _stops and (stop := _stops.pop(sys._getframe(), None)):
            stop.end()
            raise stop.error


def guarded_call(frame: FrameType | None) -> FrameType | None:
    """Return the frame of `call_guarded` under which `frame` runs, or None outside a tactic's code."""
    outermost = None
    while frame is not None:
        if frame.f_code is call_guarded.__code__:
            outermost = frame
        frame = frame.f_back
    return outermost


def was_interrupted(call: FrameType | None) -> bool:
    """Tell whether this call is still running after `interrupt`, because it has caught the error."""
    return call in _stops


def interrupt(frame: FrameType, error: BaseException) -> NoReturn:
    """Raise `error` from a signal handler, which has found its thread at `frame`.

    The first time, a tactic's code may clean up in its `finally` blocks. The second time, it is given no choice.
    """
    call = guarded_call(frame)
    if was_interrupted(call):
        force_out(frame, error)
    elif call is not None:
        _stops[call] = _Stop(error)
    raise error


def force_out(frame: FrameType, error: BaseException) -> None:
    """Let no further line run in the call of a tactic that this thread is in, at `frame`."""
    if call := guarded_call(frame):
        _stops.setdefault(call, _Stop(error)).enforce(frame, call)


def _raise_at_each_line(kind: type[BaseException], frame: FrameType, event: str, argument: object) -> None:
    if event == "line":
        raise kind


def _trace_no_new_calls(frame: FrameType, event: str, argument: object) -> None:
    """Trace nothing. A frame's own trace function is used only while the thread has a global one, such as this."""
