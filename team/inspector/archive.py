"""Sessions on files: a recording, a server's monitor log, or only the configuration. This is `eleven inspect`."""

import bisect
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from typing import Any

import trio
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from agents.decisions.settings import TacticsSection
from basics.errors import UserError
from comms.monitor.log_file import MonitorLog
from comms.monitor.snapshot import Snapshot as MonitorSnapshot
from team.inspector.files import Files, files_on_disk, recorded_files
from team.inspector.server import open_in_browser, serve
from team.inspector.session import Session, asked_span, json_response
from team.inspector.traffic import recorded_messages
from team.observation.chronicle import Chronicle
from team.observation.kinds import (
    Clock,
    Configuration,
    Health,
    Incident,
    Notice,
    Observation,
    Scene,
    Skeleton,
    Snapshot,
    to_json,
)
from team.observation.scenes import SceneMaker
from team.recording.reader import Recording, blaming, is_recording
from team.settings.config import FILE_NAME
from team.settings.reading import file_model, read_team_file

_SHOWN: tuple[type[Observation], ...] = (Snapshot, Skeleton, Health, Scene)
_LONGEST_STEP = 1.0  # seconds between two frames of a log; more is a clock that was set
_BLOCK = 10  # seconds of a recording that are held at once, to find its incidents


class EditorSession:
    def __init__(self, config: Path | None, platform: str | None = None) -> None:
        """Only team.yaml itself is read, so a broken formation can be shown."""
        path = (config or file_model(platform).SHIPPED).absolute()
        path = path / FILE_NAME if path.is_dir() else path
        file = read_team_file(path, platform)
        self.competition = file.PLATFORM.competition
        self._files = files_on_disk(path, dict(file.tactics.formations))

    def describe(self) -> dict[str, Any]:
        return {"mode": "editor"}

    def routes(self) -> Sequence[BaseRoute]:
        return []

    def files(self, time: float) -> Files:
        return self._files


class RecordingSession:
    """It reads only the spans that the page asks for, so a recording of any length opens at once."""

    def __init__(self, path: Path, config: Path | None) -> None:
        """The page shows the files that were played, unless `config` names others to edit."""
        self._recording = Recording(path)
        self.competition = self._recording.competition
        self._editor = EditorSession(config, self.competition.name) if config else None

    def describe(self) -> dict[str, Any]:
        recording = self._recording
        return {
            "mode": "recording",
            "team": recording.team_name,
            "title": recording.path.name,
            "end": recording.end,
            "warning": "This recording is cut off. It plays as far as it goes." if recording.cut_off else None,
        }

    def routes(self) -> Sequence[BaseRoute]:
        return [
            Route("/api/span", self._span),
            Route("/api/history", lambda _: json_response(to_json([*self._recording.read(Notice), *self._story()]))),
            Route("/api/traffic", lambda _: json_response(to_json([*recorded_messages(self._recording)]))),
        ]

    def files(self, time: float) -> Files:
        if self._editor:
            return self._editor.files(time)
        if not self._configurations:
            raise UserError("This recording holds no configuration.")
        index = bisect.bisect_right(self._configurations, time, key=attrgetter("time"))
        return recorded_files(self._configurations[max(0, index - 1)], dict(TacticsSection().formations))

    @cached_property
    def _configurations(self) -> list[Configuration]:
        return list(self._recording.read(Configuration))

    def _span(self, request: Request) -> Response:
        start, end = asked_span(request)
        return json_response(to_json([each for kind in _SHOWN for each in self._recording.read(kind, start, end)]))

    def _story(self) -> Iterator[Observation]:
        """Version 1 does not store it, so there it is found now."""
        recording, chronicle = self._recording, Chronicle(self.competition)
        if recording.version > 1:
            yield from recording.read(Clock)
            yield from recording.read(Incident)
            return
        with blaming(recording.path):
            for start in recording.starts(_BLOCK):
                span = start, start + _BLOCK
                yield from chronicle.add([*recording.read(Scene, *span), *recording.read(Snapshot, *span)])


class LogSession:
    """A log has no index, so it is read in the background, and the page plays what is there already."""

    def __init__(self, path: Path, config: Path | None) -> None:
        self._log, self._loading = MonitorLog(path), True
        self._frames = iter(self._log)
        self._last = next(self._frames)
        self.competition = self._log.competition
        self._editor = EditorSession(config, self.competition.name)
        self._maker, self._chronicle = SceneMaker(self.competition), Chronicle(self.competition)
        self._scenes: list[Scene] = []
        self._story: list[Observation] = []
        self._time, self._step = 0.0, 0.2
        self._add(self._last)

    def load(self) -> None:
        for seen in self._frames:
            if seen.robots:  # a server logs from its start, long before anyone joins
                self._add(seen)
        self._loading = False

    def describe(self) -> dict[str, Any]:
        status = {"end": self._scenes[-1].time, "loading": self._loading, "warning": " ".join(self._log.warnings)}
        return {"mode": "log", "title": self._log.path.name, **status}

    def routes(self) -> Sequence[BaseRoute]:
        return [
            Route("/api/span", self._span),
            Route("/api/history", lambda _: json_response(to_json([*self._story]))),
            Route("/api/traffic", lambda _: json_response(b"[]")),
        ]

    def files(self, time: float) -> Files:
        return self._editor.files(time)

    def _add(self, seen: MonitorSnapshot) -> None:
        """While the game's clock stands still, frames are taken to be as far apart as they last were."""
        step, self._last = seen.game.time - self._last.game.time, seen
        self._step = step if 0 < step <= _LONGEST_STEP else self._step
        self._time += self._step if self._scenes else 0.0
        if scene := self._maker.add(self._time, seen):
            self._scenes.append(scene)
            self._story += self._chronicle.add([scene])

    def _span(self, request: Request) -> Response:
        first, last = (bisect.bisect_left(self._scenes, at, key=attrgetter("time")) for at in asked_span(request))
        return json_response(to_json(self._scenes[first:last]))


def open_session(path: Path | None, config: Path | None, platform: str | None) -> Session:
    """A recording or a log tells its own platform."""
    if path is None:
        return EditorSession(config, platform)
    return RecordingSession(path, config) if is_recording(path) else LogSession(path, config)


async def inspect(session: Session, host: str, port: int, open_browser: bool) -> None:
    """Serve until cancelled."""
    async with trio.open_nursery() as nursery:
        url = await nursery.start(serve, session, host, port)
        print(f"The inspector is at {url}", flush=True)
        print("Ctrl-C ends it.", file=sys.stderr)
        if open_browser:
            open_in_browser(url)
        if isinstance(session, LogSession):
            await trio.to_thread.run_sync(session.load, abandon_on_cancel=True)
