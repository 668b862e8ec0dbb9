"""Work that is done in a child process, so that it can neither slow nor harm the players."""

import io
import os
import pickle
import signal
import socket
from collections.abc import Awaitable, Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO, Generic, TypeAlias, TypeVar, cast

import trio

from team.processes.forking import describe_exit, end_child, fork

T = TypeVar("T")

_Ending: TypeAlias = Callable[[], Awaitable[int]]  # kills a child, and returns its wait status

_BACKGROUND_NICENESS = 5  # so that players come first
_STATUS_BYTES = 4


class Errand(Generic[T]):
    """Each `run` calls `work` in a new child.

    `shared` are objects that never change. Where a result holds one, it gets this process's own and not a copy.
    """

    def __init__(self, work: Callable[[], T], shared: Iterable[object] = ()) -> None:
        self._work = work
        self._shared = {id(each): each for each in shared}  # A fork keeps every address.
        self._helper: socket.socket | None = None

    @contextmanager
    def with_helper(self) -> Iterator[None]:
        """Fork a helper now, which then forks the children in the place of this process.

        A process that has just forked must copy each page that it writes to, which costs a team half a cycle. The price
        of the helper is a second copy of this process's memory.
        """
        ours, theirs = socket.socketpair()
        with theirs:
            helper = fork(partial(self._help, theirs), keep=[theirs.fileno()])
        self._helper = ours
        try:
            yield
        finally:
            self._helper = None
            ours.close()
            os.kill(helper, signal.SIGKILL)
            os.waitpid(helper, 0)

    async def run(self) -> T:
        """Return the work's result. Cancelling ends the child. Raises ChildProcessError if it ends with no result."""
        reading_end, writing_end = os.pipe()
        answers = os.fdopen(reading_end, "rb")  # The thread closes it, since it may read on after a cancellation.
        try:
            end = self._start_child(writing_end)
        finally:
            os.close(writing_end)
        try:
            # A task would read one piece in each round of trio, and slow players can make those rounds seconds long.
            data = await trio.to_thread.run_sync(_read_all, answers, abandon_on_cancel=True)
        finally:
            status = await end()
        try:
            return cast(T, _Unpacker(data, self._shared).load())
        except (EOFError, pickle.UnpicklingError):
            raise ChildProcessError(describe_exit(status)) from None

    def _start_child(self, pipe: int) -> _Ending:
        """Start a child that writes its result to `pipe`. If the helper has gone, this process forks it."""
        if self._helper:
            with suppress(OSError):
                socket.send_fds(self._helper, [b"+"], [pipe])
                return partial(_end_through, self._helper)
        return partial(end_child, fork(partial(self._answer, pipe), keep=[pipe]))

    def _answer(self, pipe: int) -> None:
        os.nice(_BACKGROUND_NICENESS)
        with os.fdopen(pipe, "wb") as file:
            _Packer(file, self._shared).dump(self._work())

    def _help(self, orders: socket.socket) -> None:
        """Be the helper. Each pipe that arrives starts a child, and the next byte ends that child."""
        while pipes := socket.recv_fds(orders, 1, 1)[1]:
            child = fork(partial(self._answer, pipes[0]), keep=pipes)
            os.close(pipes[0])
            orders.recv(1)
            os.kill(child, signal.SIGKILL)
            _, status = os.waitpid(child, 0)
            orders.sendall(status.to_bytes(_STATUS_BYTES))


async def _end_through(helper: socket.socket) -> int:
    """Have the helper kill its child, even in a task that is cancelled. Return the child's wait status."""
    with trio.CancelScope(shield=True), suppress(OSError):
        helper.sendall(b"-")
        return int.from_bytes(await trio.to_thread.run_sync(helper.recv, _STATUS_BYTES))
    return signal.SIGKILL  # The helper has gone, and has taken its child along.


def _read_all(pipe: IO[bytes]) -> bytes:
    with pipe:
        return pipe.read()


class _Packer(pickle.Pickler):
    """Writes an address in place of each object that the parent has too."""

    def __init__(self, pipe: IO[bytes], shared: dict[int, object]) -> None:
        super().__init__(pipe, pickle.HIGHEST_PROTOCOL)
        self._shared = shared

    def persistent_id(self, value: object) -> int | None:
        return id(value) if id(value) in self._shared else None


class _Unpacker(pickle.Unpickler):
    """Reads what `_Packer` has written."""

    def __init__(self, data: bytes, shared: dict[int, object]) -> None:
        super().__init__(io.BytesIO(data))
        self._shared = shared

    def persistent_load(self, address: int) -> object:
        return self._shared[address]
