import socket
from contextlib import ExitStack

import pytest
import trio
import trio.testing

from team.connection.socket_loop import SocketLoop


@pytest.fixture
def pairs():
    with ExitStack() as stack:
        yield [[stack.enter_context(end) for end in socket.socketpair()] for _ in range(2)]


async def test_further_work_waits_until_all_sockets_are_served(pairs, nursery):
    loop, done = SocketLoop(), []

    def handler(near):
        return lambda: done.append(near.recv(9)) or (lambda: done.append("further"))

    for near, far in pairs:
        nursery.start_soon(loop.serve, near.fileno(), handler(near))
        far.send(b"percept")
    await trio.testing.wait_all_tasks_blocked()
    nursery.start_soon(loop.run)
    await trio.testing.wait_all_tasks_blocked(0.05)
    loop.close()
    assert done == [b"percept", b"percept", "further", "further"]


async def test_a_failure_reaches_its_own_task_and_no_other(pairs, nursery):
    loop, heard, ((faulty, to_faulty), (sound, to_sound)) = SocketLoop(), [], pairs
    nursery.start_soon(loop.run)
    nursery.start_soon(loop.serve, sound.fileno(), lambda: heard.append(sound.recv(9)))
    to_faulty.send(b"garbage")
    with pytest.raises(ValueError, match="garbage"):
        await loop.serve(faulty.fileno(), lambda: int(faulty.recv(9)))
    to_faulty.send(b"more")
    to_sound.send(b"percept")
    await trio.testing.wait_all_tasks_blocked(0.05)
    loop.close()
    assert heard == [b"percept"]
    assert faulty.recv(9) == b"more"
