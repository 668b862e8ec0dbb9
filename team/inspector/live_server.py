"""The process that serves a running team's pages. It hears from the team on standard input, and answers on output."""

import json
import os
import sys
from collections import deque
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import trio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import frame
from soccer.competition import Competition
from soccer.competitions import COMPETITIONS
from team.inspector.address import announcing
from team.inspector.files import Files, files_on_disk
from team.inspector.past import Past
from team.inspector.pipes import MATCH_OVER, Frames, Round, Status
from team.inspector.referee import referee_routes
from team.inspector.server import open_in_browser, serve
from team.inspector.session import asked_span, json_response
from team.inspector.traffic import Collator
from team.observation.chronicle import Chronicle
from team.observation.describe import unpacked
from team.observation.kinds import (
    Health,
    Notice,
    Observation,
    PackedSnapshot,
    Scene,
    Skeleton,
    Touch,
    Traffic,
    Whistle,
    to_json,
)
from team.observation.monitor import MonitorLink
from team.observation.stream import REMEMBERED_NOTICES, Stream

MAX_WATCHERS = 32

_BACKLOG = 30  # batches that wait for a slow watcher; it misses the rest
_REMEMBERED_STORY = 10_000  # incidents, touches and clock readings
_POLL_SECONDS = 0.1
_PAGE_KINDS: list[str] = [kind.kind for kind in (PackedSnapshot, Skeleton, Traffic, Health, Notice)]

_Watchers = set[trio.MemorySendChannel[str]]


class LiveSession:
    def __init__(self, team_name: str, competition: Competition, monitor: MonitorLink | None) -> None:
        self.competition = competition
        self._team_name, self._monitor = team_name, monitor
        self._collator, self._chronicle = Collator(team_name, competition), Chronicle(competition)
        self._status: Status | None = None
        self._pages: _Watchers = set()
        self._terminals: _Watchers = set()
        self._wanted: list[str] = []
        self._past = Past()
        self._notices: deque[Observation] = deque(maxlen=REMEMBERED_NOTICES)  # for pages that come late
        self._story: deque[Observation] = deque(maxlen=_REMEMBERED_STORY)
        self._truth = Stream()
        self._open_touch: Touch | None = None  # as the pages were last told it
        self._over_at: float | None = None  # when the match ended, if the team has said so

    def describe(self) -> dict[str, Any]:
        return {"mode": "live", "team": self._team_name, "referee": self._monitor is not None}

    def routes(self) -> Sequence[BaseRoute]:
        async def span(request: Request) -> Response:
            return json_response(self._past.span(*asked_span(request)))

        return [
            WebSocketRoute("/api/live", self._feed_page),
            Route("/api/span", span),
            Route("/api/messages", self._feed_terminal),
            *(referee_routes(self._monitor) if self._monitor else ()),
        ]

    def files(self, time: float) -> Files:
        if self._status is None:
            raise HTTPException(503, "The team has not named its files yet.")
        return files_on_disk(Path(os.fsdecode(self._status.team_yaml)), self._status.formations, self.competition)

    async def follow_team(self) -> None:
        """Until the team's process closes the pipe."""
        self._ask_team()
        async for payload in Frames(_hear_team):
            status, observations = Round.read(payload)
            self._status, self._truth.time = status, status.time
            for report in (each for each in observations if isinstance(each, Traffic)):
                self._collator.add(report)
            messages = self._collator.settled()
            shown = [unpacked(each) for each in observations if not isinstance(each, Traffic)]
            self._show(shown, *messages, status._asdict() | {"kind": "status"})
            self._notice_the_end(observations)
            if messages:
                _offer(self._terminals, b"".join(to_json(message) + b"\n" for message in messages).decode())

    async def follow_monitor(self) -> None:
        """The truth comes straight here, so the team's process never has to read it."""
        async with trio.open_nursery() as nursery:
            if self._monitor:
                nursery.start_soon(self._monitor.run, self._truth)
            while True:
                await trio.sleep(_POLL_SECONDS)
                if self._pages:
                    with self._truth.subscribe(Scene, Notice) as subscription:
                        while self._pages:
                            await trio.sleep(_POLL_SECONDS)
                            self._show(subscription.drain())

    def _show(self, observations: list[Observation], *more: object) -> None:
        story = self._chronicle.add(observations) if self._over_at is None else []
        self._story += story
        shown = [each for each in observations if not isinstance(each, Whistle)]
        self._notices += [each for each in shown if isinstance(each, Notice) and each not in self._notices]
        self._past.add(each for each in shown if not isinstance(each, Notice))
        touch = self._chronicle.open_touch
        news = [touch] if touch and touch != self._open_touch else []
        self._open_touch = touch
        if self._pages:
            _offer(self._pages, to_json([*shown, *story, *news, *more]).decode())

    def _notice_the_end(self, observations: list[Observation]) -> None:
        """Tell the last kick, whose outcome will never be known."""
        for each in observations:
            if isinstance(each, Notice) and each.event == MATCH_OVER and self._over_at is None:
                self._over_at, rest = each.time, self._chronicle.finish()
                self._story += rest
                self._show([], *rest)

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
        """Ask for what the watchers need. The truth shows the robots' limbs, so with it the players need not.

        Whistles cost next to nothing and are always wanted, so that a goal has its time even if nobody watched.
        """
        wanted: list[str] = _PAGE_KINDS if self._pages else [Traffic.kind] if self._terminals else []
        wanted = [kind for kind in wanted if not (self._monitor and kind == Skeleton.kind)]
        wanted.append(Whistle.kind)
        if wanted != self._wanted:
            if Traffic.kind not in self._wanted:  # what was left open before the pause would now look lost
                self._collator = Collator(self._team_name, self.competition)
            self._wanted = wanted
            _tell_team(wanted)

    async def _feed_page(self, socket: WebSocket) -> None:
        if len(self._pages) >= MAX_WATCHERS:
            await socket.close()
            return
        await socket.accept()

        async def send(batches: trio.MemoryReceiveChannel[str]) -> None:
            open_touch = [self._open_touch] if self._open_touch else []
            with suppress(WebSocketDisconnect, RuntimeError):
                await socket.send_text(to_json([*self._notices, *self._story, *open_touch]).decode())
                async for batch in batches:
                    await socket.send_text(batch)

        with self._watching(self._pages) as batches:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(send, batches)
                while (await socket.receive())["type"] != "websocket.disconnect":
                    pass
                nursery.cancel_scope.cancel()

    async def _feed_terminal(self, request: Request) -> Callable[..., Awaitable[None]]:
        """JSON Lines, for as long as the reader stays."""
        if len(self._terminals) >= MAX_WATCHERS:
            raise HTTPException(503, f"{MAX_WATCHERS} terminals are watching already.")

        async def respond(*connection: Any) -> None:
            with self._watching(self._terminals) as lines:
                await StreamingResponse(lines, media_type="application/jsonl")(*connection)

        return respond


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
    competition, monitor = COMPETITIONS[options["platform"]], options["monitor"]
    session = LiveSession(options["name"], competition, monitor and MonitorLink(monitor[0], monitor[1], competition))
    async with trio.open_nursery() as nursery:
        url = await nursery.start(serve, session, options["host"], options["port"])
        with announcing(url):
            _tell_team({"url": url})
            if options["browser"]:
                open_in_browser(url)
            async with trio.open_nursery() as following:
                following.start_soon(session.follow_monitor)
                await session.follow_team()
                following.cancel_scope.cancel()  # which leaves the monitor port in good order
        os._exit(0)  # nothing is left to save, and the team is waiting


def main() -> None:
    try:
        with lone_error():
            trio.run(_run, json.loads(sys.argv[2]))
    except UserError as error:
        _tell_team({"error": str(error)})
