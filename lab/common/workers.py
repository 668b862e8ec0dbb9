"""Spreads many calls of one function: over processes on this machine, or over the workers of a Dask scheduler."""

import math
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from basics.errors import UserError, printable
from basics.extras import require

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_DEATHS = 3  # of the local workers, before the run gives up
_LOOK_FOR_WORKERS_SECONDS = 1.0
_ONE_AT_A_TIME = threading.RLock()  # held by the thread of a worker that is computing


class Pool(Protocol):
    def each(
        self, function: Callable[[Shared, Item], Result], shared: Shared, items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        """Yield each item with its `function(shared, item)`, as the calls end. Everything must be picklable.

        An item is taken only when a worker is about to be free, so `items` may depend on the results so far.
        """


@contextmanager
def workers(count: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """Yield a pool of the workers of `scheduler`, or else of `count` local processes, by default one per core.

    With a `count` of 0, the work is done in this process.
    Local workers are forked, so they start at once with all that is compiled here.
    """
    if scheduler:
        require("lab")
        from lab.common.cluster import cluster

        with cluster(scheduler=scheduler) as client:
            yield _DaskPool(client, scheduler)
    elif count == 0:
        yield _ThisProcess()
    else:
        with ExitStack() as stack:
            yield _LocalPool(count or core_count(), stack)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def letting_others_run() -> Iterator[None]:
    """Let the worker's other threads compute during this block, which must only wait for other processes."""
    try:
        _ONE_AT_A_TIME.release()
    except RuntimeError:  # this is no worker
        yield
        return
    try:
        yield
    finally:
        _ONE_AT_A_TIME.acquire()


class _ThisProcess:
    def each(
        self, function: Callable[[Shared, Item], Result], shared: Shared, items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        return ((item, function(shared, item)) for item in items)


class _LocalPool:
    """When a worker is killed, all are started again, and so are the calls that had not ended."""

    def __init__(self, count: int, stack: ExitStack) -> None:
        self._count = count
        self._stack = stack
        self._executor = stack.enter_context(_forked(count))

    def each(
        self, function: Callable[[Shared, Item], Result], shared: Shared, items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        def submit(item: Item) -> Future[Any]:
            unfinished.append(item)
            return self._executor.submit(_call, work, _packed(item))

        work = _packed((function, shared))
        waiting = iter(items)
        unfinished: list[Item] = []
        for _ in range(_MOST_DEATHS):
            with suppress(BrokenExecutor):
                for item, result in _as_they_end(waiting, submit, lambda: self._count):
                    unfinished.remove(item)
                    yield item, result
                return
            waiting = chain(unfinished, waiting)
            unfinished = []
            self._stack.close()
            self._executor = self._stack.enter_context(_forked(self._count))
        raise UserError(
            f"Worker processes died {_MOST_DEATHS} times. Is memory short, or does a tactic end its process?"
        )


class _DaskPool:
    """Workers may join and leave while it works."""

    def __init__(self, client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._thread_count: int | None = None
        self._counted_at = -math.inf

    def each(
        self, function: Callable[[Shared, Item], Result], shared: Shared, items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        client = self._client
        # Scattered data would die with its worker, so the work is submitted. Dask then warns of its size.
        with warnings.catch_warnings(action="ignore"):
            work = client.submit(bytes, _packed((function, shared)))
        executor = client.get_executor(pure=False)
        try:
            yield from _as_they_end(items, lambda item: executor.submit(_call, work, _packed(item)), self._room)
        except UserError:
            raise
        except Exception as error:
            raise UserError(
                f"A Dask worker failed: {printable(repr(error))}.\n"
                "Each needs this version of Eleven. Run again to go on."
            ) from error
        finally:
            executor.shutdown(wait=False)

    def _room(self) -> int:
        """Return how many calls may be under way. With no worker that is one, which waits in the scheduler."""
        if time.monotonic() - self._counted_at >= _LOOK_FOR_WORKERS_SECONDS:
            count = sum(self._client.nthreads().values())
            if count == 0 and self._thread_count != 0:
                how = f"Start one with `dask worker {self._address}`."
                print(f"Waiting for a worker: the scheduler at {self._address} has none. {how}", file=sys.stderr)
            self._thread_count = count
            self._counted_at = time.monotonic()
        return self._thread_count or 1


def _as_they_end(
    items: Iterable[Item], submit: Callable[[Item], Future[Any]], room: Callable[[], int]
) -> Iterator[tuple[Item, Any]]:
    """Yield each item with its result. `room` tells how many calls may be under way, which can change."""
    waiting = iter(items)
    running: dict[Future[Any], Item] = {}
    while True:
        running |= {submit(item): item for item in islice(waiting, max(room() - len(running), 0))}
        if not running:
            return
        for future in wait(running, _LOOK_FOR_WORKERS_SECONDS, FIRST_COMPLETED).done:
            yield running.pop(future), future.result()


def _packed(value: object) -> bytes:
    """Pickle a value, since Dask would take tuples and dataclasses apart. Protocol 5 keeps arrays read-only."""
    return pickle.dumps(value, protocol=5)


_unpacked_work = lru_cache(maxsize=1)(pickle.loads)


def _call(work: bytes, item: bytes) -> object:
    """Make one call in a worker. The threads of a Dask worker take turns, so that they share no scratch memory."""
    with _ONE_AT_A_TIME:
        function, shared = _unpacked_work(work)
        return function(shared, pickle.loads(item))


@contextmanager
def _forked(count: int) -> Iterator[ProcessPoolExecutor]:
    """Yield forked workers. They end when a pipe closes: after the block, or if this process dies, even by SIGKILL."""
    lifeline = os.pipe()
    with ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _tie_to_parent, lifeline) as executor:
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about other threads
                executor.submit(int).result()  # fork now, before a progress bar starts its thread
            yield executor
        finally:
            for end in lifeline:
                os.close(end)


def _tie_to_parent(reading_end: int, writing_end: int) -> None:
    def end_with_parent() -> None:
        os.read(reading_end, 1)
        os._exit(0)

    os.close(writing_end)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too
    threading.Thread(target=end_with_parent, daemon=True).start()
