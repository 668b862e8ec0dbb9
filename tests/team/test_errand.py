"""Work that a child process does for the team, forked by the team's process or by a helper."""

import os
import signal
import time
from contextlib import nullcontext

import psutil
import pytest
import trio

from team.processes.errand import Errand

both_ways = pytest.mark.parametrize("has_helper", [False, True])


def prepared(errand, has_helper):
    return errand.with_helper() if has_helper else nullcontext()


@both_ways
async def test_a_result_holds_the_parents_own_shared_objects_and_copies_of_the_rest(has_helper):
    shared, other = [1.0] * 1000, [2.0]
    errand = Errand(lambda: (os.getppid(), shared, other), shared=[shared])
    with prepared(errand, has_helper):
        for _ in range(2):
            parent, same, copy = await errand.run()
            assert (parent == os.getpid()) is not has_helper
            assert same is shared
            assert copy == other and copy is not other


@both_ways
async def test_a_child_that_ends_with_no_result_is_named_with_its_status(has_helper):
    errand = Errand(lambda: os._exit(7))
    with prepared(errand, has_helper), pytest.raises(ChildProcessError, match="ended with status 7"):
        await errand.run()


@both_ways
async def test_cancelling_ends_a_child_that_hangs(has_helper, tmp_path):
    def hang():
        (tmp_path / str(os.getpid())).touch()
        time.sleep(600)

    errand = Errand(hang)
    with prepared(errand, has_helper):
        async with trio.open_nursery() as nursery:
            nursery.start_soon(errand.run)
            while not (started := list(tmp_path.iterdir())):
                await trio.sleep(0.01)
            nursery.cancel_scope.cancel()
        assert not psutil.pid_exists(int(started[0].name))


async def test_the_work_goes_on_after_the_helper_is_killed():
    errand = Errand(os.getppid)
    with errand.with_helper():
        helper = psutil.Process(await errand.run())
        helper.send_signal(signal.SIGKILL)
        while helper.status() != psutil.STATUS_ZOMBIE:
            await trio.sleep(0.01)
        assert await errand.run() == os.getpid()
