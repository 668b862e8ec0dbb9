"""The process that serves a running team's pages. It hears from the team on standard input, and answers on output."""

import json
import os
import sys
from collections import deque
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pydantic_core
import trio
from pydantic import TypeAdapter
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response, StreamingResponse
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import frame
from comms.simspark import trainer
from soccer.field import TEAM_SIZE
from team.inspector.address import announcing
from team.inspector.pipes import Frames
from team.inspector.server import open_in_browser, serve
from team.inspector.traffic import Collator
from team.observation.kinds import Health, Notice, Scene, Snapshot, Traffic, to_json
from team.observation.monitor import MonitorLink
from team.observation.stream import REMEMBERED_NOTICES, Stream

MAX_WATCHERS = 32

_BACKLOG = 30  # batches that wait for a slow watcher; it misses the rest
_COMMANDS = {"kick-off": trainer.kick_off(), "drop-ball": trainer.DROP_BALL}
_PAGE_KINDS = [kind.kind for kind in (Snapshot, Traffic, Health, Notice)]
_NUMBERS = {str(number) for number in range(1, TEAM_SIZE + 1)}
_REPORTS = TypeAdapter(list[Traffic])

_Watchers = set[trio.MemorySendChannel[str]]


class LiveSession:
    def __init__(self, team_name: str, monitor: MonitorLink | None) -> None:
        self.formations: dict[str, Path] = {}
        self._team_name, self._monitor = team_name, monitor
        self._collator = Collator(team_name)
        self._pages: _Watchers = set()
        self._terminals: _Watchers = set()
        self._chosen: dict[WebSocket, int] = {}  # the player whose skeleton each page shows
        self._wanted: list[str | int] = []
        self._notices: deque[Any] = deque(maxlen=REMEMBERED_NOTICES)  # for pages that come late
        self._truth = Stream()

    def describe(self) -> dict[str, Any]:
        return {"mode": "live", "team": self._team_name, "referee": self._monitor is not None}

    def routes(self) -> Sequence[BaseRoute]:
        return [
            WebSocketRoute("/api/live", self._feed_page),
            Route("/api/messages", self._feed_terminal),
            Route("/api/referee/{command}", self._referee, methods=["POST"]),
        ]

    async def follow_team(self) -> None:
        """Until the team's process closes the pipe. Every round of frames ends with a status."""
        batch: list[bytes] = []
        async for payload in Frames(_hear_team):
            letter, data = payload[:1], payload[1:]
            if letter == b"T":
                for report in _REPORTS.validate_json(data):
                    self._collator.add(report)
            elif letter == b"O":
                batch.append(data[1:-1])
                if b'"kind":"notice"' in data:
                    notices = (each for each in json.loads(data) if each["kind"] == Notice.kind)
                    self._notices += [each for each in notices if each not in self._notices]
            else:
                self._pass_on(batch, json.loads(data))
                batch = []

    async def follow_monitor(self) -> None:
        """The truth comes straight here, so the team's process never has to read it."""
        async with trio.open_nursery() as nursery:
            if self._monitor:
                nursery.start_soon(self._monitor.run, self._truth)
            while True:
                await trio.sleep(0.1)
                if self._pages:
                    with self._truth.subscribe(Scene, Notice) as subscription:
                        while self._pages:
                            await trio.sleep(0.1)
                            _offer(self._pages, to_json(subscription.drain()).decode())

    def _pass_on(self, batch: list[bytes], status: dict[str, Any]) -> None:
        self._truth.time = status["time"]
        if "formations" in status:
            self.formations = {key: Path(path) for key, path in status.pop("formations").items()}
        messages = [pydantic_core.to_json(each) for each in self._collator.settled()]
        items = [*batch, *messages, json.dumps(status | {"kind": "status"}).encode()]
        _offer(self._pages, f"[{b','.join(items).decode()}]")
        if messages:
            _offer(self._terminals, b"".join(message + b"\n" for message in messages).decode())

    @contextmanager
    def _watching(self, watchers: _Watchers) -> Iterator[trio.MemoryReceiveChannel[str]]:
        sender, receiver = trio.open_memory_channel[str](_BACKLOG)
        watchers.add(sender)
        self._ask_team()
        try:
            yield receiver
        finally:
            watchers.remove(sender)
            self._ask_team()

    def _ask_team(self) -> None:
        """For kinds of observation by name, and for skeletons by their player's number."""
        kinds = _PAGE_KINDS if self._pages else [Traffic.kind] if self._terminals else []
        wanted: list[str | int] = [*kinds, *sorted(set(self._chosen.values()))]
        if wanted != self._wanted:
            if not self._wanted:  # what was left open before the pause would now look lost
                self._collator = Collator(self._team_name)
            self._wanted = wanted
            _tell_team(wanted)

    async def _feed_page(self, socket: WebSocket) -> None:
        if len(self._pages) >= MAX_WATCHERS:
            await socket.close()
            return
        await socket.accept()

        async def send(batches: trio.MemoryReceiveChannel[str]) -> None:
            with suppress(WebSocketDisconnect, RuntimeError):
                await socket.send_json([*self._notices, *json.loads(to_json(list(self._truth.notices)))])
                async for batch in batches:
                    await socket.send_text(batch)

        with self._watching(self._pages) as batches:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(send, batches)
                while (message := await socket.receive())["type"] != "websocket.disconnect":
                    if message.get("text") in _NUMBERS:
                        self._chosen[socket] = int(message["text"])
                        self._ask_team()
                self._chosen.pop(socket, None)
                nursery.cancel_scope.cancel()

    async def _feed_terminal(self, request: Request) -> Callable[..., Awaitable[None]]:
        """JSON Lines, for as long as the reader stays."""
        if len(self._terminals) >= MAX_WATCHERS:
            raise HTTPException(503, f"{MAX_WATCHERS} terminals are watching already.")

        async def respond(*connection: Any) -> None:
            with self._watching(self._terminals) as lines:
                await StreamingResponse(lines, media_type="application/jsonl")(*connection)

        return respond

    async def _referee(self, request: Request) -> Response:
        command = _COMMANDS.get(request.path_params["command"])
        if command is None or self._monitor is None:
            raise HTTPException(404, "There is no such command, or no monitor port to send it to.")
        if not self._monitor.send(command):
            raise HTTPException(503, "The server's monitor port is not connected.")
        return JSONResponse({})


def _offer(watchers: _Watchers, text: str) -> None:
    for watcher in watchers:
        with suppress(trio.WouldBlock):
            watcher.send_nowait(text)


async def _hear_team() -> bytes:
    """In a thread, since not every system can wait on a pipe."""
    return await trio.to_thread.run_sync(os.read, sys.stdin.fileno(), 2**20, abandon_on_cancel=True)


def _tell_team(value: object) -> None:
    with suppress(OSError):  # it has gone, and standard input is about to say so
        os.write(sys.stdout.fileno(), frame(json.dumps(value).encode()))


async def _run(options: dict[str, Any]) -> None:
    session = LiveSession(options["name"], MonitorLink(*options["monitor"]) if options["monitor"] else None)
    async with trio.open_nursery() as nursery:
        url = await nursery.start(serve, session, lambda: session.formations, options["host"], options["port"])
        with announcing(url):
            _tell_team({"url": url})
            if options["browser"]:
                open_in_browser(url)
            nursery.start_soon(session.follow_monitor)
            await session.follow_team()
        os._exit(0)  # nothing is left to save, and the team is waiting


def main() -> None:
    try:
        with lone_error():
            trio.run(_run, json.loads(sys.argv[2]))
    except UserError as error:
        _tell_team({"error": str(error)})
