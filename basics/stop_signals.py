"""The signals that ask a command to end, and a way to let work reach a point where it can be saved first."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_SHELL_STATUS_OF_SIGNAL_0 = 128


def stop_signals() -> list[signal.Signals]:
    """Return SIGINT (Ctrl-C), SIGTERM, and SIGHUP (a closed terminal) unless that is ignored, as under nohup."""
    heeds_hang_up = hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN
    return [signal.SIGINT, signal.SIGTERM, *([signal.SIGHUP] if heeds_hang_up else [])]


class Stop:
    """A request to stop, which the work obeys when it is ready."""

    def __init__(self, patience: float | None) -> None:
        self._signal = 0
        self._process = os.getpid()
        self._last_resort = threading.Timer(patience, lambda: os._exit(self._status)) if patience else None

    @property
    def is_wanted(self) -> bool:
        return self._signal != 0

    def now(self) -> NoReturn:
        """End the command as the signal would have."""
        if self._signal == signal.SIGINT:
            raise KeyboardInterrupt
        raise SystemExit(self._status)

    def on_signal(self, number: int, frame: object) -> None:
        """Note the signal. Stop at once if it is the second, or if this is a forked worker with nothing to save."""
        is_urgent = self.is_wanted or os.getpid() != self._process
        self._signal = number
        if is_urgent:
            self.now()
        if self._last_resort:
            self._last_resort.start()

    def close(self) -> None:
        if self._last_resort:
            self._last_resort.cancel()

    @property
    def _status(self) -> int:
        return _SHELL_STATUS_OF_SIGNAL_0 + self._signal


@contextmanager
def delayed_stop(patience: float | None = None) -> Iterator[Stop]:
    """Within this block, the first signal to stop is only noted.

    With `patience`, the process ends anyway if the block has not been left so many seconds after the signal.
    """
    stop = Stop(patience)
    is_main_thread = threading.current_thread() is threading.main_thread()  # only that one gets signals
    handlers_before = {number: signal.signal(number, stop.on_signal) for number in stop_signals() if is_main_thread}
    try:
        yield stop
    finally:
        stop.close()
        for number, handler in handlers_before.items():
            signal.signal(number, handler)
