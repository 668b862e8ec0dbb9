"""Lets work reach a point where it can be saved before Ctrl-C, SIGTERM or SIGHUP stops it."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_SHELL_STATUS_OF_SIGNAL_0 = 128


class Stop:
    """A request to stop, which the work obeys when it is ready."""

    def __init__(self) -> None:
        self._signal = 0
        self._process = os.getpid()

    @property
    def is_wanted(self) -> bool:
        return self._signal != 0

    def now(self) -> NoReturn:
        """End the command as the signal would have."""
        if self._signal == signal.SIGINT:
            raise KeyboardInterrupt
        raise SystemExit(_SHELL_STATUS_OF_SIGNAL_0 + self._signal)

    def on_signal(self, number: int, frame: object) -> None:
        """A second signal does not wait, and neither does a forked worker, which has nothing to save."""
        is_urgent = self.is_wanted or os.getpid() != self._process
        self._signal = number
        if is_urgent:
            self.now()


@contextmanager
def delayed_stop() -> Iterator[Stop]:
    """Within this block, the first signal to stop is only noted. One that is ignored, as under nohup, stays so."""
    stop = Stop()
    if threading.current_thread() is not threading.main_thread():  # only that thread gets signals
        yield stop
        return
    heeded = [number for number in _STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    handlers_before = {number: signal.signal(number, stop.on_signal) for number in heeded}
    try:
        yield stop
    finally:
        for number, handler in handlers_before.items():
            signal.signal(number, handler)
