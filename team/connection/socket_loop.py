"""One wait for all the players' sockets. Waking a task for each percept would cost a tenth of the team's CPU."""

import selectors
import time
from collections.abc import Callable
from typing import NoReturn, TypeAlias

import trio

# Deals with a readable socket. It may return further work, which is done once all sockets are served.
Handler: TypeAlias = Callable[[], Callable[[], None] | None]

AVAILABLE = hasattr(selectors.DefaultSelector, "fileno")  # not on Windows

_IDLE_SECONDS = 0.002  # a wait this long shows that trio's other tasks have had all the time they want
_LONGEST_STAY = 0.1
_OVERLOADED_SECONDS = 0.2  # for one round of answers
_BREATHER_SECONDS = 0.02


class SocketLoop:
    def __init__(self, alone_with: int | None = None) -> None:
        """With `alone_with` sockets to serve, nothing else in this process is urgent. None if something may be."""
        self._selector = selectors.DefaultSelector()
        self._open = trio.CancelScope(shield=True)
        self._alone_with, self._failed = alone_with, False

    async def run(self) -> None:
        """Until `close` is called. It ignores other cancellation, so that those who leave last are still served."""
        with self._selector, self._open:
            while AVAILABLE:
                idle_from, self._failed = time.monotonic() + _IDLE_SECONDS, False
                await trio.lowlevel.wait_readable(self._selector.fileno())
                woken = time.monotonic()
                self._serve_readable(0.0)
                if time.monotonic() - woken > _OVERLOADED_SECONDS:
                    # Or a slow tactic would leave the log and the reload one step for each round of answers.
                    await trio.sleep(_BREATHER_SECONDS)
                elif woken > idle_from and len(self._selector.get_map()) == self._alone_with:
                    self._stay()

    def _stay(self) -> None:
        """Serve the next cycles too, until trio's next timer. A return to trio costs as much as a player's answer."""
        seconds = min(trio.lowlevel.current_statistics().seconds_to_next_deadline, _LONGEST_STAY)
        until = time.monotonic() + seconds
        while not self._failed and (left := until - time.monotonic()) > 0:
            self._serve_readable(left)

    def _serve_readable(self, patience: float) -> None:
        for afterwards in [key.data() for key, _ in self._selector.select(patience)]:
            if afterwards:
                afterwards()

    def close(self) -> None:
        self._open.cancel()

    async def serve(self, source: int, handle: Handler) -> NoReturn:
        """Have `handle` called whenever `source` is readable. What it raises is raised here, in the caller's task."""
        failures, failed = list[Exception](), trio.Event()

        def call() -> Callable[[], None] | None:
            try:
                return None if failures else handle()
            except Exception as error:
                failures.append(error)
                failed.set()
                self._failed = True
                return None

        self._selector.register(source, selectors.EVENT_READ, call)
        try:
            await failed.wait()
        finally:
            if self._selector.get_map():
                self._selector.unregister(source)
        raise failures[0]
