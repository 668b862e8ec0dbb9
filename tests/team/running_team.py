"""The supervisor inside a test's own trio."""

import os
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
import trio

from basics.lone_error import lone_error
from team.observation.kinds import Notice
from team.observation.stream import Stream, Subscription
from team.processes.warming import warm_team
from team.settings.config import load_config
from team.settings.reload import LiveConfig
from team.settings.team_file import SupervisorSection
from team.supervisor import Entry, supervise
from tests.team.scripted_server import until

both_modes = pytest.mark.parametrize("processes", [False, True], ids=["one process", "processes"])


@cache
def shipped_config():
    config = load_config(None)
    warm_team(config)
    return config


def patient(config):
    """For tests that are not about stalls: a busy machine must not look like one."""
    limits = SupervisorSection(stall_seconds=600, silence_seconds=600)
    return replace(config, file=config.file.model_copy(update={"supervisor": limits}))


class RunningTeam(NamedTuple):
    stream: Stream
    config: LiveConfig
    subscription: Subscription

    def notices(self, event, number=None):
        return [each for each in self.stream.notices if each.event == event and number in (None, each.number)]

    async def notice(self, event, number=None, count=1) -> Notice:
        await until(lambda: len(self.notices(event, number)) >= count)
        return self.notices(event, number)[count - 1]

    def pid(self, number):
        return int(self.notices("joined", number)[-1].detail.split()[-1])


@asynccontextmanager
async def running_team(port, numbers=(1, 2, 3), processes=False, config=None, observe=(), wait=30.0):
    """Yields once all are on the field."""
    shipped = shipped_config()
    stream, live = Stream(), LiveConfig(config or patient(shipped))
    with lone_error(), stream.subscribe(*observe, capacity=10**6) as subscription:
        async with trio.open_nursery() as nursery:
            entry = Entry("127.0.0.1", port, tuple(numbers), processes=processes, wait=wait)
            await nursery.start(supervise, entry, live, stream)
            yield RunningTeam(stream, live, subscription)
            nursery.cancel_scope.cancel()


async def play(server, cycles):
    goal = server.cycle + cycles
    await until(lambda: server.cycle >= goal)


def is_alive(pid):
    """A zombie counts as gone: only its parent can clear it away."""
    try:
        os.kill(pid, 0)
        return not Path("/proc").is_dir() or "State:\tZ" not in Path(f"/proc/{pid}/status").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False
