"""Sessions on files: a recording, a server's monitor log, or nothing but the formations. This is `eleven inspect`."""

import bisect
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pydantic_core
import trio
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from comms.monitor.log_file import MonitorLog
from comms.monitor.snapshot import Snapshot as MonitorSnapshot
from team.inspector.formations import formation_files
from team.inspector.server import Session, open_in_browser, serve
from team.inspector.traffic import Record, collate
from team.observation.kinds import (
    Configuration,
    Health,
    Notice,
    Observation,
    Scene,
    Skeleton,
    Snapshot,
    Traffic,
    to_json,
)
from team.observation.monitor import describe_scene
from team.recording.reader import Recording, is_recording
from team.settings.config import FILE_NAME
from team.settings.team_file import read_team_file

MAX_SPAN = 30.0  # seconds in one request

_LOG_STEP = 0.2  # seconds between the lines of a monitor log
_SHOWN: tuple[type[Observation], ...] = (Snapshot, Skeleton, Health, Scene)


class RecordingSession:
    """It reads only the spans that the page asks for, so a recording of any length opens at once."""

    def __init__(self, path: Path) -> None:
        self._recording = Recording(path)

    def describe(self) -> dict[str, Any]:
        recording = self._recording
        return {
            "mode": "recording",
            "team": team_name(recording),
            "title": recording.path.name,
            "end": recording.end,
            "warning": "This recording is cut off. It plays as far as it goes." if recording.cut_off else None,
        }

    def routes(self) -> Sequence[BaseRoute]:
        return [Route("/api/span", self._span), Route("/api/history", self._history)]

    def _span(self, request: Request) -> Response:
        start, end = _asked_span(request)
        return _json(to_json([each for kind in _SHOWN for each in self._recording.read(kind, start, end)]))

    def _history(self, request: Request) -> Response:
        """All messages and notices, which the page searches and exports."""
        return _json(pydantic_core.to_json([*self._recording.read(Notice), *recorded_messages(self._recording)]))


class LogSession:
    """A log has no index, so it is read in the background, and the page plays what is there already."""

    def __init__(self, path: Path) -> None:
        self._log, self._loading = MonitorLog(path), True
        self._frames = iter(self._log)
        self._scenes: list[Scene] = []
        self._fouls: list[Notice] = []
        self._fouled: dict[tuple[object, ...], float] = {}
        self._add(next(self._frames))

    def load(self) -> None:
        for seen in self._frames:
            if seen.robots:  # a server logs from its start, long before anyone joins
                self._add(seen)
        self._loading = False

    def describe(self) -> dict[str, Any]:
        status = {"end": self._scenes[-1].time, "loading": self._loading, "warning": " ".join(self._log.warnings)}
        return {"mode": "log", "title": self._log.path.name, **status}

    def routes(self) -> Sequence[BaseRoute]:
        return [Route("/api/span", self._span), Route("/api/history", lambda _: _json(to_json([*self._fouls])))]

    def _add(self, seen: MonitorSnapshot) -> None:
        time = round(len(self._scenes) * _LOG_STEP, 2)
        self._scenes.append(describe_scene(time, seen))
        for _, kind, side, number in seen.fouls:
            if time - self._fouled.get((kind, side, number), -2.0) > 1.0:  # one foul leaves a record in every cycle
                name = kind.name.lower().replace("_", " ")
                self._fouls.append(Notice(time, "info", "foul", f"{name} by {side.value} {number}"))
            self._fouled[kind, side, number] = time

    def _span(self, request: Request) -> Response:
        first, last = (bisect.bisect_left(self._scenes, at, key=lambda each: each.time) for at in _asked_span(request))
        return _json(to_json([*self._scenes[first:last]]))


class EditorSession:
    def describe(self) -> dict[str, Any]:
        return {"mode": "editor"}

    def routes(self) -> Sequence[BaseRoute]:
        return []


async def inspect(path: Path | None, config: Path | None, host: str, port: int, open_browser: bool) -> None:
    """Serve until cancelled. Only team.yaml itself is read of the configuration, so a broken formation can be shown."""
    config = (config or SHIPPED_CONFIG).absolute()
    config = config / FILE_NAME if config.is_dir() else config
    formations = formation_files(read_team_file(config), config)
    session: Session = EditorSession()
    if path is not None:
        session = RecordingSession(path) if is_recording(path) else LogSession(path)
    async with trio.open_nursery() as nursery:
        url = await nursery.start(serve, session, lambda: formations, host, port)
        print(f"The inspector is at {url}", flush=True)
        print("Ctrl-C ends it.", file=sys.stderr)
        if open_browser:
            open_in_browser(url)
        if isinstance(session, LogSession):
            await trio.to_thread.run_sync(session.load, abandon_on_cancel=True)


def team_name(recording: Recording) -> str:
    return next((each.name for each in recording.read(Configuration)), "")


def recorded_messages(recording: Recording) -> Iterator[Record]:
    return collate(recording.read(Traffic), team_name(recording))


def _asked_span(request: Request) -> tuple[float, float]:
    try:
        start, end = float(request.query_params["start"]), float(request.query_params["end"])
    except (KeyError, ValueError):
        raise UserError("Give start and end in seconds.") from None
    if not 0 <= end - start <= MAX_SPAN:
        raise UserError(f"A span is at most {MAX_SPAN:g} s long.")
    return start, end


def _json(data: bytes) -> Response:
    return Response(data, media_type="application/json")
