"""The inspector of a running team, as the team's process sees it.

The pages are served by a process of their own (`live_server`). However many are open and whatever they ask for, the
players pay only for encoding their observations once, and for nothing while nobody watches.
"""

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import trio

from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import frame
from team.inspector.pipes import Frames
from team.observation.kinds import KINDS, Observation, Skeleton, Traffic, to_json
from team.observation.stream import Stream, Topic
from team.settings.reload import LiveConfig

_PERIOD = 0.1
_PER_FRAME = 64  # observations, which keeps a frame well under the limit
_KINDS = {kind.kind: kind for kind in KINDS}
_START = "import sys; sys.path.insert(0, sys.argv[1]); from team.inspector.live_server import main; main()"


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
    options = {"host": host, "port": port, "monitor": monitor, "name": config.current.name, "browser": open_browser}
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]), json.dumps(options)]
    process = await trio.lowlevel.open_process(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
    )
    assert process.stdin and process.stdout
    answers, sender = Frames(process.stdout.receive_some), _Sender(stream, config, process.stdin)
    try:
        greeting = json.loads(await anext(answers, b'{"error": "The inspector did not start."}'))
        if "error" in greeting:
            raise UserError(greeting["error"])
        task_status.started(greeting["url"])
        with lone_error():
            async with trio.open_nursery() as nursery:
                nursery.start_soon(sender.run)
                async for answer in answers:
                    sender.wanted = tuple(
                        (Skeleton, one) if type(one) is int else _KINDS[one] for one in json.loads(answer)
                    )
                nursery.cancel_scope.cancel()
        stream.notify("warning", "inspector stopped", "its process has ended; the team plays on")
    finally:
        with trio.move_on_after(0.3) as grace:
            grace.shield = True
            await process.stdin.aclose()  # which is its sign to leave, also when this process is killed
            await process.wait()
        process.kill()
        await trio.aclose_forcefully(process.stdout)


class _Sender:
    """Each frame is a letter and JSON: S for the status, T for traffic, and O for what goes to the pages as it is."""

    def __init__(self, stream: Stream, config: LiveConfig, pipe: trio.abc.SendStream) -> None:
        self.wanted: tuple[Topic, ...] = ()
        self._stream, self._config, self._pipe = stream, config, pipe
        self._generation = -1

    async def run(self) -> None:
        batch: list[Observation] = []
        with suppress(trio.BrokenResourceError):
            while True:
                wanted = self.wanted
                with self._stream.subscribe(*wanted) as subscription:
                    batch += self._stream.notices  # those made while nobody watched; the other end drops repeats
                    while self.wanted is wanted:
                        await self._pipe.send_all(b"".join([*_encode(batch), self._status(subscription.dropped)]))
                        await trio.sleep(_PERIOD)
                        batch = subscription.drain()

    def _status(self, dropped: int) -> bytes:
        config = self._config
        status: dict[str, Any] = {"time": self._stream.time, "error": config.error, "dropped": dropped}
        status["generation"] = config.generation
        if self._generation != config.generation:
            self._generation, folder = config.generation, config.current.path.parent
            status["formations"] = {key: str(folder / name) for key, name in config.current.file.tactics.formations}
        return frame(b"S" + json.dumps(status).encode())


def _encode(batch: list[Observation]) -> list[bytes]:
    traffic: list[Observation] = [each for each in batch if type(each) is Traffic]
    others = [each for each in batch if type(each) is not Traffic]
    return [
        frame(letter + to_json(group[start : start + _PER_FRAME]))
        for letter, group in ((b"T", traffic), (b"O", others))
        for start in range(0, len(group), _PER_FRAME)
    ]
