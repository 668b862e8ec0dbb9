"""The inspector of a running team, as the team's process sees it.

The pages are served by a process of their own (`live_server`). However many are open and whatever they ask for, the
players pay only for packing their observations once, and for nothing while nobody watches.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import trio

from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import frame
from team.inspector.pipes import MATCH_OVER, Frames, Round, Status
from team.observation.kinds import KINDS, Notice, Observation, PackedSnapshot
from team.observation.plain import pack
from team.observation.stream import Stream, Topic
from team.settings.reload import LiveConfig

_BATCH_SECONDS = 0.15  # between two batches
_RELOAD_SECONDS = 3.0  # that a page may be away, as for a reload, after the match
_GRACE_SECONDS = 1.0  # for the pages' process to leave by itself
_NICENESS = 5  # added to the team's Unix niceness, for the process that serves the pages
_PIPE_BYTES = 2**19  # so that a batch goes in one write
_OBSERVATIONS_PER_FRAME = 150  # which keeps a frame well under the limit of its size
_KINDS = {kind.kind: kind for kind in KINDS}
_ROOT = Path(__file__).parents[__name__.count(".")]  # the folder from which this package is imported
_START = f"import sys; sys.path.insert(0, sys.argv[1]); from {__package__}.live_server import main; main()"


async def serve_live(
    stream: Stream,
    config: LiveConfig,
    monitor: tuple[str, int] | None,
    host: str,
    port: int,
    open_browser: bool = False,
    *,
    task_status: trio.TaskStatus[str] = trio.TASK_STATUS_IGNORED,
) -> None:
    """Report the page's address, and serve it until cancelled. `monitor` is the server's host and monitor port."""
    options = {
        "host": host,
        "port": port,
        "monitor": monitor,
        "name": config.current.name,
        "platform": config.current.competition.name,
        "browser": open_browser,
    }
    command = [sys.executable, "-P", "-c", _START, str(_ROOT), json.dumps(options)]
    process = await _start_in_background(command)
    assert process.stdin and process.stdout
    answers = Frames(process.stdout.receive_some)  # a greeting, then the kinds of observation that it wants
    sender = _Sender(stream, config, process.stdin)
    try:
        greeting = json.loads(await anext(answers, b'{"error": "The inspector did not start."}'))
        if "error" in greeting:
            raise UserError(greeting["error"])
        task_status.started(greeting["url"])
        with lone_error():
            async with trio.open_nursery() as nursery:
                nursery.start_soon(sender.run)
                async for answer in answers:
                    sender.wanted = tuple(_KINDS[name] for name in json.loads(answer))
                nursery.cancel_scope.cancel()
        stream.notify("warning", "inspector stopped", "its process has ended; the team plays on")
    finally:
        with trio.move_on_after(_GRACE_SECONDS) as grace:
            grace.shield = True
            await process.stdin.aclose()  # which is its sign to leave, also when this process is killed
            await process.wait()
        process.kill()
        await trio.aclose_forcefully(process.stdout)


async def _start_in_background(command: list[str]) -> trio.Process:
    """Start a process that gives way to the players, and that Ctrl-C does not reach.

    It has a process group of its own, but no session: Linux compares niceness only within a session.
    """
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    if sys.platform == "win32":
        return await trio.lowlevel.open_process(command, **pipes)
    process = await trio.lowlevel.open_process(command, process_group=0, **pipes)
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, process.pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
        if sys.platform == "linux":
            import fcntl

            fcntl.fcntl(cast(Any, process.stdin).fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return process


async def show_finished_match(stream: Stream, ended_at: float, score: str, linger: Callable[[], None] | None) -> None:
    """Tell the pages that the match is over.

    If `linger` is given and a page is open, call it, and then wait until no page has been open for a few seconds.
    """
    stream.publish(Notice(ended_at, "info", MATCH_OVER, score))
    if PackedSnapshot not in stream.wanted:  # which only a page asks for
        return
    if linger is None:
        await trio.sleep(3 * _BATCH_SECONDS)  # for the notice to reach it
        return
    linger()
    last_seen = trio.current_time()
    while trio.current_time() < last_seen + _RELOAD_SECONDS:
        await trio.sleep(_BATCH_SECONDS)
        if PackedSnapshot in stream.wanted:
            last_seen = trio.current_time()


class _Sender:
    """Sends the `wanted` kinds of observation down the pipe, in batches."""

    def __init__(self, stream: Stream, config: LiveConfig, pipe: trio.abc.SendStream) -> None:
        self.wanted: tuple[Topic, ...] = ()
        self._stream = stream
        self._config = config
        self._pipe = pipe

    async def run(self) -> None:
        batch: list[Observation] = []
        with suppress(trio.BrokenResourceError, UnicodeError):  # the page then says that nothing comes
            while True:
                wanted = self.wanted
                with self._stream.subscribe(*wanted) as subscription:
                    batch += self._stream.notices  # those made while nobody watched; the other end drops repeats
                    while self.wanted is wanted:
                        await self._pipe.send_all(self._frames(batch, subscription.dropped))
                        await trio.sleep(_BATCH_SECONDS)
                        batch = subscription.drain()

    def _frames(self, batch: list[Observation], dropped: int) -> bytes:
        config = self._config
        status = Status(
            time=self._stream.time,
            error=config.error,
            dropped=dropped,
            generation=config.generation,
            team_yaml=os.fsencode(config.current.path),
            formations=vars(config.current.file.tactics.formations),
        )
        starts = range(0, len(batch) + 1, _OBSERVATIONS_PER_FRAME)  # an empty batch gets a frame too, for the status
        return b"".join(frame(pack(Round(status, batch[start : start + _OBSERVATIONS_PER_FRAME]))) for start in starts)
