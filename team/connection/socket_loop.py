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
_LONGEST_STAY_SECONDS = 0.1  # for which the sockets are served without a return to trio
_OVERLOADED_SECONDS = 0.2  # a round of answers that takes longer is starving trio's other tasks
_BREATHER_SECONDS = 0.02  # that those tasks then get


class SocketLoop:
    """Calls a handler for each socket that becomes readable, all from one task.

    Give `alone_with`, the number of players, if the process has no other urgent work. While that many sockets are being
    served, the loop may then keep trio waiting for several cycles.
    """

    def __init__(self, alone_with: int | None = None) -> None:
        self._selector = selectors.DefaultSelector()
        self._open = trio.CancelScope(shield=True)
        self._alone_with = alone_with
        self._failed = False  # whether a handler has raised, so that its task must run soon

    async def run(self) -> None:
        """Serve until `close` is called. Other cancellation is ignored, so the players who leave last are served."""
        with self._selector, self._open:
            while AVAILABLE:
                self._failed = False
                idle_from = time.monotonic() + _IDLE_SECONDS
                await trio.lowlevel.wait_readable(self._selector.fileno())
                woken = time.monotonic()
                self._serve_readable(0.0)
                if time.monotonic() - woken > _OVERLOADED_SECONDS:
                    # Otherwise a slow tactic would leave the log and the reload one step for each round of answers.
                    await trio.sleep(_BREATHER_SECONDS)
                elif woken > idle_from and len(self._selector.get_map()) == self._alone_with:
                    self._stay()

    def _stay(self) -> None:
        """Serve the next cycles too, until trio's next timer. A return to trio costs as much as a player's answer."""
        seconds = min(trio.lowlevel.current_statistics().seconds_to_next_deadline, _LONGEST_STAY_SECONDS)
        until = time.monotonic() + seconds
        while not self._failed and (left := until - time.monotonic()) > 0:
            self._serve_readable(left)

    def _serve_readable(self, patience: float) -> None:
        """Wait up to `patience` seconds, call every readable socket's handler, and then do the work that they left."""
        further_work = [key.data() for key, _ in self._selector.select(patience)]
        for work in further_work:
            if work:
                work()

    def close(self) -> None:
        self._open.cancel()

    async def serve(self, source: int, handle: Handler) -> NoReturn:
        """Have `handle` called whenever `source` is readable. What it raises is raised here, in the caller's task."""
        failures: list[Exception] = []
        failed = trio.Event()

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
            if self._selector.get_map():  # a closed selector has none
                self._selector.unregister(source)
        raise failures[0]
