"""One wait for all the players' sockets. Waking a task for each percept would cost a tenth of the team's CPU."""

import selectors
from collections.abc import Callable
from typing import NoReturn, TypeAlias

import trio

# Deals with a readable socket. It may return further work, which is done once all sockets are served.
Handler: TypeAlias = Callable[[], Callable[[], None] | None]

AVAILABLE = hasattr(selectors.DefaultSelector, "fileno")  # not on Windows


class SocketLoop:
    def __init__(self) -> None:
        self._selector = selectors.DefaultSelector()
        self._open = trio.CancelScope(shield=True)

    async def run(self) -> None:
        """Until `close` is called. It ignores other cancellation, so that those who leave last are still served."""
        with self._selector, self._open:
            while AVAILABLE:
                await trio.lowlevel.wait_readable(self._selector.fileno())
                for afterwards in [key.data() for key, _ in self._selector.select(0)]:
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
                return None

        self._selector.register(source, selectors.EVENT_READ, call)
        try:
            await failed.wait()
        finally:
            if self._selector.get_map():
                self._selector.unregister(source)
        raise failures[0]
