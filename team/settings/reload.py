"""Hot reload: a saved configuration file reaches the running players."""

import itertools
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import trio

from basics.errors import UserError
from team.observation.stream import Stream
from team.polling import next_poll
from team.recording.configuration import describe_config
from team.settings.config import TeamConfig, assemble
from team.settings.team_file import read_team_file

RESTART_KEYS = ("name", "server", "robot_types", "networks", "localization", "supervisor")

_BEATS = 2  # between two polls
_POLLS_PER_LISTING = 25  # a new motion file for one robot type changes the list without any edit
_SETTLE_SECONDS = 0.1  # some editors save in two writes

_Stamps: TypeAlias = dict[Path, tuple[int, ...] | None]


class LiveConfig:
    """The last good configuration.

    It polls the files' stamps. That costs next to nothing, and unlike notifications it works the same for a save by
    rename, a symbolic link, a network folder and a file that does not exist yet.
    """

    def __init__(self, config: TeamConfig) -> None:
        self.current = config
        self.generation = 0
        self.error: str | None = None  # why the files on disk are not in force
        self._at_start = self._last_read = config.file
        self._watched = config.file.files(config.path)
        self._stamps = _stamp(self._watched)

    async def follow_files(self, stream: Stream, apply: Callable[[TeamConfig, int], None]) -> None:
        stream.publish(await trio.to_thread.run_sync(describe_config, stream.time, 0, self.current))
        for poll in itertools.count(1):
            await next_poll(_BEATS)
            if poll % _POLLS_PER_LISTING == 0:
                self._watched = self._last_read.files(self.current.path)
            if (stamps := _stamp(self._watched)) != self._stamps:
                await self._reload(stamps, stream, apply)

    async def _reload(self, stamps: _Stamps, stream: Stream, apply: Callable[[TeamConfig, int], None]) -> None:
        """A thread reads while the files settle. If they change meanwhile, the next poll starts again."""
        settled_at = trio.current_time() + _SETTLE_SECONDS
        outcome = await trio.to_thread.run_sync(self._load, abandon_on_cancel=True)
        await trio.sleep_until(settled_at)
        if _stamp(list(stamps)) != stamps:
            return
        changed = [path for path, stamp in stamps.items() if stamp != self._stamps.get(path)]
        self._stamps = {path: stamps.get(path, stamp) for path, stamp in _stamp(self._watched).items()}
        if isinstance(outcome, str):
            self.error = outcome
            stream.notify("warning", "reload failed", f"{outcome} The last good configuration stays in force.")
            return
        self.current, self.generation, self.error = outcome, self.generation + 1, None
        apply(outcome, self.generation)
        stream.notify("info", "reloaded", ", ".join(path.name for path in changed))
        keys = [key for key in RESTART_KEYS if getattr(outcome.file, key) != getattr(self._at_start, key)]
        keys += [path.name for path in outcome.file.networks.files(outcome.path.parent) if path in changed]
        if keys:
            stream.notify("warning", "restart needed", f"a change of {', '.join(keys)} takes effect at the next start")
        stream.publish(await trio.to_thread.run_sync(describe_config, stream.time, self.generation, outcome))

    def _load(self) -> TeamConfig | str:
        """The new configuration, or what is wrong with it. No file may bring the team down."""
        old = self.current
        try:
            file = self._last_read = read_team_file(old.path)
            self._watched = file.files(old.path)
            return assemble(old.path, file, old.name, old.robot_types, old.penalty_shootout)
        except UserError as error:
            return str(error)
        except Exception as error:
            return f"{old.path}: {type(error).__name__}: {error}."


def _stamp(files: list[Path]) -> _Stamps:
    stamps: _Stamps = dict.fromkeys(files)
    for path in files:
        with suppress(OSError, ValueError):
            status = os.stat(path)  # noqa: PTH116 (twice as fast)
            stamps[path] = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return stamps
