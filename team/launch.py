"""`eleven start`: the supervisor and its observers, until Ctrl-C or SIGTERM."""

import os
import sys
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import trio

from basics.errors import UserError
from basics.garbage import collect_seldom
from basics.lone_error import lone_error
from basics.stop_signals import stop_signals
from team.inspector.live import serve_live
from team.inspector.roboviz import draw_in_roboviz
from team.observation.log import STANDARD_OUTPUT, write_log
from team.observation.monitor import MonitorLink
from team.observation.stream import Stream
from team.processes.huge_pages import gather_into_huge_pages
from team.recording.recorder import create_recording, record
from team.settings.reload import LiveConfig
from team.supervisor import Entry, supervise

# A thread that reads or writes files must give way at once. With Python's default of 5 ms, each of the players' system
# calls would wait that long.
_THREAD_SWITCH_SECONDS = 5e-5


class Observers(NamedTuple):
    """Where the team's observations go: the log, a recording, the inspector and RoboViz."""

    log_to: int = STANDARD_OUTPUT
    record: Path | None = None
    inspect_port: int | None = None
    inspect_host: str = "127.0.0.1"
    open_browser: bool = False
    monitor_port: int | None = None  # the server's, which tells the true positions
    roboviz: tuple[str, int] | None = None


async def run_team(
    config: LiveConfig,
    entry: Entry,
    observers: Observers,
    stream: Stream | None = None,
    *,
    task_status: trio.TaskStatus[str | None] = trio.TASK_STATUS_IGNORED,
) -> None:
    """Play until cancelled. The kernels must be compiled already.

    Once all players are on the field, `task_status` gets the inspector's address, or None without an inspector.
    """
    if entry.processes and not hasattr(os, "fork"):
        raise UserError("--processes needs Linux or macOS. Leave it out to play in one process.")
    stream = stream or Stream()
    url = None
    with ExitStack() as stack:
        if observers.inspect_port is not None and config.reloads and hasattr(os, "fork"):
            stack.enter_context(config.with_loading_helper())  # since the page is there to save files
        if not entry.processes:  # a fork would split them again
            gather_into_huge_pages()
        async with trio.open_nursery() as nursery:
            await nursery.start(write_log, stream, observers.log_to)
            monitor = (entry.host, observers.monitor_port) if observers.monitor_port else None
            if observers.inspect_port is not None:
                page = observers.inspect_host, observers.inspect_port, observers.open_browser
                url = await nursery.start(serve_live, stream, config, monitor, *page)
                stream.notify("info", "inspector", url)
            if observers.roboviz:
                nursery.start_soon(draw_in_roboviz, stream, *observers.roboviz)
            if observers.record:
                file = stack.enter_context(create_recording(observers.record))
                stack.callback(_discard_if_empty, Path(file.name), stream)
                await nursery.start(record, stream, file, config.current.competition)
                if monitor:
                    nursery.start_soon(MonitorLink(*monitor, config.current.competition).run, stream)
            await nursery.start(supervise, entry, config, stream)
            task_status.started(url)


def run_until_stopped(work: Callable[[], Awaitable[None]]) -> None:
    """Run `work` in trio, tuned for steady cycles. Ctrl-C, SIGTERM and SIGHUP cancel it."""

    async def main() -> None:
        with trio.open_signal_receiver(*stop_signals()) as signals:
            async with trio.open_nursery() as nursery:

                async def stop_on_signal() -> None:
                    await anext(signals)
                    nursery.cancel_scope.cancel()

                nursery.start_soon(stop_on_signal)
                await work()
                nursery.cancel_scope.cancel()

    _occupy_standard_streams()
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    collect_seldom()
    with lone_error():
        trio.run(main)


def _discard_if_empty(recording: Path, stream: Stream) -> None:
    """Delete the recording of a start that found no server. As its folder's newest, it would hide the last real one."""
    if stream.time == 0:
        with suppress(OSError):
            recording.unlink()


def _occupy_standard_streams() -> None:
    """Fill any closed standard stream. Otherwise a socket would get its number, and the log would go to the server."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
