"""Hot reload: a saved configuration file reaches the running players."""

import itertools
import os
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import is_dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

import trio

from agents.neural.weight_files import with_weight_files
from agents.tactic.modules import MAX_MODULES, python_files
from basics.errors import UserError
from team.observation.kinds import Configuration
from team.observation.stream import Stream
from team.polling import next_poll
from team.processes.errand import Errand
from team.recording.configuration import describe_config
from team.settings.config import LOADING_SECONDS, TeamConfig, assemble
from team.settings.reading import read_team_file
from team.settings.team_file import TeamFile

_BEATS = 2  # of the supervisor's timer, between two looks at the files
_POLLS_PER_LISTING = 25  # a new motion file for one robot type changes the list without any edit
_POLLS_PER_LISTING_AFTER_ERROR = 5  # the repair may be a module that was missing
_SETTLE_SECONDS = 0.1  # some editors save in two writes
_LOADING_SECONDS = LOADING_SECONDS + 10  # a tactic that hangs meets its own limit first, whose error names the line

_Stamps: TypeAlias = dict[Path, tuple[int, ...] | None]  # each file's inode, size and times; None if it is missing
_Apply: TypeAlias = Callable[[TeamConfig, int], Awaitable[None]]  # takes a configuration and its generation


class _Loaded(NamedTuple):
    file: TeamFile | None  # if team.yaml itself could be read
    outcome: tuple[TeamConfig, Configuration] | str  # the configuration and its record, or what is wrong


class LiveConfig:
    """The last good configuration.

    It polls the files' stamps. That costs next to nothing, and unlike notifications it works the same for a save by
    rename, a symbolic link, a network folder and a file that does not exist yet.
    """

    def __init__(self, config: TeamConfig, reloads: bool = True) -> None:
        self.current = config
        self.reloads = reloads
        self.generation = 0
        self.error: str | None = None  # why the files on disk are not in force
        self._first = config
        self._last_read = config.file
        self._list_files()
        self._stamps = _stamp(self._watched)

    def with_loading_helper(self) -> AbstractContextManager[None]:
        """Keep a process ready to load saved files, so that a save delays no answer. Enter this before play begins."""
        return self._loading.with_helper()

    async def follow_files(self, stream: Stream, apply: _Apply) -> None:
        """Until cancelled, call `apply` with each newly saved configuration and its generation."""
        stream.publish(replace(await trio.to_thread.run_sync(lambda: self._first_record), time=stream.time))
        for poll in itertools.count(1):
            await next_poll(_BEATS)
            if poll % _POLLS_PER_LISTING == 0 or (self.error and poll % _POLLS_PER_LISTING_AFTER_ERROR == 0):
                self._list_files()
            if (stamps := _stamp(self._watched)) != self._stamps:
                await self._reload(stamps, stream, apply)

    async def _reload(self, stamps: _Stamps, stream: Stream, apply: _Apply) -> None:
        """Load the files, and put them in force once they have settled. If they change, the next poll starts again."""
        settled_at = trio.current_time() + _SETTLE_SECONDS
        unwatched = _stamp(self._modules_beside_the_tactic())  # which this load may begin to import
        loaded = await self._load_unless_saved_again(stamps)
        await trio.sleep_until(settled_at)
        if loaded is None or _stamp(list(stamps)) != stamps:
            return
        file, outcome = loaded
        self._last_read = file or self._last_read
        if isinstance(outcome, str):
            self.error = outcome
        else:
            self.current, self.error = outcome[0], None
        self._list_files()
        changed = [path for path, stamp in stamps.items() if stamp != self._stamps.get(path)]
        stamps_read = unwatched | stamps
        self._stamps = {path: stamps_read.get(path, stamp) for path, stamp in _stamp(self._watched).items()}
        if isinstance(outcome, str):
            stream.notify("warning", "reload failed", f"{outcome} The last good configuration stays in force.")
            return
        self.generation += 1
        stream.publish(replace(outcome[1], time=stream.time, generation=self.generation))
        await apply(self.current, self.generation)
        stream.notify("info", "reloaded", ", ".join(path.name for path in changed))
        if late := ", ".join(self._needing_restart(changed)):
            stream.notify("warning", "restart needed", f"a change of {late} takes effect at the next start")

    async def _load_unless_saved_again(self, stamps: _Stamps) -> _Loaded | None:
        """Give up as soon as a file changes, so that the repair of a tactic that hangs as it loads need not wait."""

        async def cancel_at_a_change() -> None:
            while _stamp(list(stamps)) == stamps:
                await next_poll(_BEATS)
            nursery.cancel_scope.cancel()

        loaded = None
        async with trio.open_nursery() as nursery:
            nursery.start_soon(cancel_at_a_change)
            loaded = await self._load_elsewhere()
            nursery.cancel_scope.cancel()
        return loaded

    async def _load_elsewhere(self) -> _Loaded:
        """Load in a child process: a thread would hold the players up, and a user's tactic may hang or crash."""
        if not hasattr(os, "fork"):
            return await trio.to_thread.run_sync(_load, self._first, self._first_record, abandon_on_cancel=True)
        problem = f"Loading {self.current.path} took over {_LOADING_SECONDS:g} s."
        try:
            with trio.move_on_after(_LOADING_SECONDS):
                return await self._loading.run()
        except OSError as error:
            problem = f"The process that loaded {self.current.path} {error}."
        return _Loaded(None, problem)

    @cached_property
    def _loading(self) -> Errand[_Loaded]:
        shared = [self._first_record.binary_files, *_large_parts(self._first)]
        return Errand(partial(_load, self._first, self._first_record), shared)

    @cached_property
    def _first_record(self) -> Configuration:
        return describe_config(0.0, 0, self._first)

    def _list_files(self) -> None:
        """Watch the files in force, and any file whose saving might repair what has failed."""
        path, tactic = self.current.path, self.current.player(1).tactics.tactic
        files = [*self.current.files(), *(tactic.absent_files if tactic else ())]
        if self.error:
            files += [*self._last_read.files(path), *self._modules_beside_the_tactic()]
        self._watched = list(dict.fromkeys(files))

    def _modules_beside_the_tactic(self) -> list[Path]:
        """Return the Python files in the tactic's folder. A tactic that has not loaded may import any of them."""
        module = self._last_read.tactics.module
        folder = (self.current.path.parent / module).parent if module else None
        return list(itertools.islice(python_files(folder), MAX_MODULES)) if folder else []

    def _needing_restart(self, changed: list[Path]) -> list[str]:
        file = self.current.file
        keys = [key for key, value in file if key not in file.RELOADED_KEYS and value != getattr(self._first.file, key)]
        read_once = with_weight_files(file.files_read_once(self.current.path.parent))
        return keys + [path.name for path in read_once if path in changed]


def _large_parts(config: TeamConfig) -> Iterator[object]:
    """Yield the networks, formations and the like. Few of them change in a save, and copying all takes half a cycle."""
    for settings in config.settings_by_type.values():
        yield from settings.tactics.formations.values()
        for part in filter(is_dataclass, vars(settings).values()):
            yield from vars(part).values()


def _load(first: TeamConfig, first_record: Configuration) -> _Loaded:
    """Load the files as they are now. The team's name and its robots stay those of the `first` configuration."""
    file = None
    try:
        file = read_team_file(first.path, first.file.platform)
        config = assemble(first.path, file, first.name, first.robot_types, first.penalty_shootout)
        record = describe_config(0.0, 0, config)
        if record.binary_files == first_record.binary_files:
            record = replace(record, binary_files=first_record.binary_files)  # which is shared, and so is not copied
        return _Loaded(file, (config, record))
    except UserError as error:
        return _Loaded(file, str(error))
    except Exception as error:  # no file may bring the team down
        return _Loaded(file, f"{first.path}: {type(error).__name__}: {error}.")


def _stamp(files: list[Path]) -> _Stamps:
    stamps: _Stamps = dict.fromkeys(files)
    for path in files:
        with suppress(OSError, ValueError):
            status = os.stat(path)  # noqa: PTH116 (twice as fast)
            stamps[path] = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return stamps
