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


class _Watcher:
    """The texts that wait to be sent to one page or terminal."""

    def __init__(self) -> None:
        self.has_missed = False  # a text was dropped, because too many were waiting
        self._sender, self.texts = trio.open_memory_channel[str](_BACKLOG)

    def offer(self, text: str) -> None:
        try:
            self._sender.send_nowait(text)
        except trio.WouldBlock:
            self.has_missed = True


class LiveSession:
    """A running team. It passes the team's observations and the truth on to the pages and terminals that watch."""

    def __init__(self, team_name: str, competition: Competition, monitor: MonitorLink | None) -> None:
        self.competition = competition
        self._team_name = team_name
        self._monitor = monitor
        self._collator = Collator(team_name, competition)
        self._chronicle = Chronicle(competition)
        self._status: Status | None = None
        self._pages: set[_Watcher] = set()
        self._terminals: set[_Watcher] = set()
        self._wanted: list[str] = []  # the kinds that the team was last asked for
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
        """Pass on what the team sends, until its process closes the pipe."""
        self._ask_team()
        async for payload in Frames(_hear_team):
            status, observations = Round.read(payload)
            self._status = status
            self._truth.time = status.time
            for report in (each for each in observations if isinstance(each, Traffic)):
                self._collator.add(report)
            messages = self._collator.settled()
            shown = [unpacked(each) for each in observations if not isinstance(each, Traffic)]
            self._show(shown, *messages, status._asdict() | {"kind": "status"})
            self._notice_the_end(observations)
            if messages:
                _offer(self._terminals, b"".join(to_json(message) + b"\n" for message in messages).decode())
            await trio.lowlevel.checkpoint()  # so that the watchers are served, even while many frames are waiting

    async def follow_monitor(self) -> None:
        """Pass on the truth while a page is open. It comes straight here, so the team's process never reads it."""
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
        """Send the pages these observations, the story that follows from them, and `more`. Keep all but `more`."""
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
        """When the team says that the match is over, tell the last kick, whose outcome will never be known."""
        for each in observations:
            if isinstance(each, Notice) and each.event == MATCH_OVER and self._over_at is None:
                self._over_at = each.time
                rest = self._chronicle.finish()
                self._story += rest
                self._show([], *rest)

    @contextmanager
    def _watching(self, watchers: set[_Watcher]) -> Iterator[_Watcher]:
        watcher = _Watcher()
        watchers.add(watcher)
        self._ask_team()
        try:
            yield watcher
        finally:
            watchers.remove(watcher)
            self._ask_team()

    def _ask_team(self) -> None:
        """Ask for what the watchers need. The truth shows the robots' limbs, so with it the players need not.

        Whistles cost next to nothing and are always wanted, so that a goal has its time even if nobody watched.
        """
        wanted: list[str] = [Whistle.kind]
        if self._pages:
            wanted += [kind for kind in _PAGE_KINDS if not (self._monitor and kind == Skeleton.kind)]
        elif self._terminals:
            wanted.append(Traffic.kind)
        if wanted != self._wanted:
            if Traffic.kind not in self._wanted:  # what was left open before the pause would now look lost
                self._collator = Collator(self._team_name, self.competition)
            self._wanted = wanted
            _tell_team(wanted)

    async def _feed_page(self, socket: WebSocket) -> None:
        """Keep a page up to date until it closes."""
        if len(self._pages) >= MAX_WATCHERS:
            await socket.close()
            return
        await socket.accept()
        with self._watching(self._pages) as page:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(self._send_to_page, socket, page)
                while (await socket.receive())["type"] != "websocket.disconnect":
                    pass
                nursery.cancel_scope.cancel()

    async def _send_to_page(self, socket: WebSocket, page: _Watcher) -> None:
        """Send a page the story so far, and then each batch.

        A page that has missed a batch gets the whole story again, so its events are never short of a goal.
        """
        with suppress(WebSocketDisconnect, RuntimeError):
            await socket.send_text(self._story_so_far())
            async for batch in page.texts:
                await socket.send_text(batch)
                if page.has_missed and page.texts.statistics().current_buffer_used == 0:
                    page.has_missed = False
                    await socket.send_text(self._story_so_far())

    def _story_so_far(self) -> str:
        open_touch = [self._open_touch] if self._open_touch else []
        return to_json([*self._notices, *self._story, *open_touch]).decode()

    async def _feed_terminal(self, request: Request) -> Callable[..., Awaitable[None]]:
        """Answer with one JSON line for each message, for as long as the reader stays."""
        if len(self._terminals) >= MAX_WATCHERS:
            raise HTTPException(503, f"{MAX_WATCHERS} terminals are watching already.")

        async def respond(*connection: Any) -> None:
            with self._watching(self._terminals) as terminal:
                await StreamingResponse(terminal.texts, media_type="application/jsonl")(*connection)

        return respond


def _offer(watchers: set[_Watcher], text: str) -> None:
    for watcher in watchers:
        watcher.offer(text)


async def _hear_team() -> bytes:
    """Read from standard input. A thread does that, since not every system can wait on a pipe."""
    return await trio.to_thread.run_sync(os.read, sys.stdin.fileno(), 2**20, abandon_on_cancel=True)


def _tell_team(value: object) -> None:
    with suppress(OSError):  # it has gone, and standard input is about to say so
        os.write(sys.stdout.fileno(), frame(json.dumps(value).encode()))


async def _run(options: dict[str, Any]) -> None:
    competition = COMPETITIONS[options["platform"]]
    monitor = None
    if options["monitor"]:
        monitor_host, monitor_port = options["monitor"]
        monitor = MonitorLink(monitor_host, monitor_port, competition)
    session = LiveSession(options["name"], competition, monitor)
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
