"""Sessions on files: a recording, a server's monitor log, or only the configuration. This is `eleven inspect`."""

import bisect
import sys
from collections.abc import Sequence
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

import trio
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from agents.decisions.settings import TacticsSection
from basics.documents import MAX_BYTES
from basics.errors import UserError
from basics.files import read_text
from comms.monitor.log_file import MonitorLog
from comms.monitor.sampling import SAMPLE_SECONDS
from comms.monitor.snapshot import Snapshot as MonitorSnapshot
from team.inspector.files import Files, files_on_disk, recorded_files
from team.inspector.server import open_in_browser, serve
from team.inspector.session import Session, asked_span, json_response
from team.inspector.traffic import recorded_messages
from team.observation.chronicle import Chronicle
from team.observation.kinds import Configuration, Health, Notice, Observation, Scene, Skeleton, to_json
from team.observation.scenes import SceneMaker
from team.recording.reader import Recording, is_recording
from team.recording.story import recorded_story
from team.settings.config import FILE_NAME
from team.settings.reading import file_model, parse_team_file, read_team_file

_SHOWN: tuple[type[Observation], ...] = (Skeleton, Health, Scene)  # beside the snapshots
_LONGEST_STEP = 1.0  # seconds between two frames of a log; more is a clock that was set


class Opening(NamedTuple):
    """How the page first shows a recording or a log. These are also the parameters of its address."""

    time: float | None = None  # seconds from the start of the file
    speed: float | None = None  # 1 is real time
    player: int | None = None  # one of ours, for the camera to follow
    repeat: bool = False  # at the end it starts again from `time`

    def address(self, url: str) -> str:
        """Return `url` with the parameters that are set."""
        given = {name: float(value) for name, value in self._asdict().items() if value}
        query = urlencode({name: f"{value:g}" for name, value in given.items()})
        return f"{url}{'&' if '?' in url else '?'}{query}" if query else url


class EditorSession:
    """The formations and the settings, with no match."""

    def __init__(self, config: Path | None, platform: str | None = None) -> None:
        """Only team.yaml itself is read, so a broken formation can be shown."""
        path = (config or file_model(platform).SHIPPED).absolute()
        self._path = path / FILE_NAME if path.is_dir() else path
        self._file = read_team_file(self._path, platform)
        self._text = ""  # of team.yaml, when it was last read
        self.competition = self._file.PLATFORM.competition

    def describe(self) -> dict[str, Any]:
        return {"mode": "editor"}

    def routes(self) -> Sequence[BaseRoute]:
        return []

    def files(self, time: float) -> Files:
        """Return the files that team.yaml names now. While it cannot be read, nobody knows which those are."""
        if (text := read_text(self._path, MAX_BYTES)) != self._text:
            self._file = parse_team_file(text, str(self._path), self.competition.name)
            self._text = text
        return files_on_disk(self._path, dict(self._file.tactics.formations), self.competition)


class RecordingSession:
    """A recording. Only the spans that the page asks for are read, so one of any length opens at once."""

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
            "reasons": recording.has_reasons,
            "warning": "This recording is cut off. It plays as far as it goes." if recording.cut_off else None,
        }

    def routes(self) -> Sequence[BaseRoute]:
        return [
            Route("/api/span", self._span),
            Route("/api/history", lambda _: json_response(self._history)),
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
        others = (each for kind in _SHOWN for each in self._recording.read(kind, start, end))
        return json_response(to_json([*self._recording.minds(start, end), *others]))

    @cached_property
    def _history(self) -> bytes:
        return to_json([*self._recording.read(Notice), *recorded_story(self._recording)])


class LogSession:
    """A monitor log. It has no index, so it is read in the background, and the page plays what is there already."""

    def __init__(self, path: Path, config: Path | None) -> None:
        self._log = MonitorLog(path)
        self._loading = True
        self._frames = iter(self._log)
        self._last = next(self._frames)  # after which the log knows its competition
        self.competition = self._log.competition
        self._editor = EditorSession(config, self.competition.name)
        self._maker = SceneMaker(self.competition)
        self._chronicle = Chronicle(self.competition)
        self._scenes: list[Scene] = []
        self._story: list[Observation] = []
        self._time = 0.0  # seconds from the start of the file
        self._step = SAMPLE_SECONDS  # between the last two frames
        self._add(self._last)

    def load(self) -> None:
        """Read the rest of the log. This takes long, and runs in a thread."""
        for seen in self._frames:
            if seen.robots:  # a server logs from its start, long before anyone joins
                self._add(seen)
        if scene := self._maker.rest():
            self._keep(scene)
        self._story += self._chronicle.finish()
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
        """Add the scene of one frame.

        While the game's clock stands still, frames are taken to be as far apart as they last were.
        """
        step = seen.game.time - self._last.game.time
        self._last = seen
        self._step = step if 0 < step <= _LONGEST_STEP else self._step
        self._time += self._step if self._scenes else 0.0
        if scene := self._maker.add(self._time, seen):
            self._keep(scene)

    def _keep(self, scene: Scene) -> None:
        self._scenes.append(scene)
        self._story += self._chronicle.add([scene])

    def _span(self, request: Request) -> Response:
        first, last = (bisect.bisect_left(self._scenes, at, key=attrgetter("time")) for at in asked_span(request))
        return json_response(to_json(self._scenes[first:last]))


def open_session(path: Path | None, config: Path | None, platform: str | None) -> Session:
    """Open a recording or a log, or with no `path` the editor. Only the editor needs to be told its `platform`."""
    if path is None:
        return EditorSession(config, platform)
    return RecordingSession(path, config) if is_recording(path) else LogSession(path, config)


async def inspect(session: Session, host: str, port: int, open_browser: bool, opening: Opening | None = None) -> None:
    """Serve until cancelled."""
    async with trio.open_nursery() as nursery:
        url = (opening or Opening()).address(await nursery.start(serve, session, host, port))
        print(f"The inspector is at {url}", flush=True)
        print("Ctrl-C ends it.", file=sys.stderr)
        if open_browser:
            open_in_browser(url)
        if isinstance(session, LogSession):
            await trio.to_thread.run_sync(session.load, abandon_on_cancel=True)
