"""The folder of a run that can be stopped and resumed: of `drill`, `league`, `tune`, `optimise` or `train`.

    with open_run(out, "train") as run:
        state = load(run.path)
        run.hold_to({"--seed": seed}, has_work=state is not None)
        with run.progress("Training", total, done, save=lambda: store(state, run.path)) as advance:
            ...

The command stores its own results in the folder. This module keeps other runs out, keeps the inputs in
`COMMAND-inputs.json`, shows progress, and says when to save.
"""

import fcntl
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import IO, Any, Literal

from pydantic import ValidationError
from pydantic_core import to_jsonable_python

from basics.documents import Model
from basics.errors import UserError, warn
from basics.files import read_text, write_atomically
from basics.progress import progress
from basics.resuming import changes, refuse_changes
from basics.stop_signals import delayed_stop
from lab.common.inputs import PartlyShipped, as_stored, shared_part

SAVE_EVERY_SECONDS = 30.0

_held_locks: set[IO[str]] = set()


class _InputsFile(Model):
    version: Literal[1] = 1
    release: str  # of the Eleven that last worked in the folder
    inputs: dict[str, Any]


@dataclass(frozen=True)
class RunFolder:
    path: Path
    command: str

    def hold_to(self, inputs: Mapping[str, object], has_work: bool, earlier: Mapping[str, Any] | None = None) -> None:
        """Keep `inputs`, or raise a UserError that says what has changed since the folder's work began.

        Each input is named as the user knows it, as `basics.resuming.refuse_changes` describes. `earlier` are the
        inputs that are stored among the results, as releases without an inputs file stored them.
        """
        kept = self.check(inputs, earlier) if has_work else {}
        file = _InputsFile(release=_release(), inputs=kept | as_stored(inputs))
        write_atomically(self._inputs_path, file.model_dump_json(indent=1))

    def check(self, inputs: Mapping[str, object], earlier: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Refuse changed inputs as `hold_to` does, but write nothing. Return the inputs that the work began with.

        An upgrade changes Eleven's own code and defaults, and the user cannot change them back. That is a warning.
        """
        file = self._read_inputs()
        before = file.inputs if file else dict(earlier or {})
        if file and file.release == _release():
            refuse_changes(self.path, before, as_stored(inputs))
            return before
        refuse_changes(self.path, *_chosen_by_user(before, inputs))
        if changes(before, as_stored(inputs)):
            warn(
                f"The work in {self.path} began under another release of Eleven, which may have played differently."
                " It still counts. Choose another --out to begin again."
            )
        return before

    def kept_inputs(self, earlier: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Return the inputs that the folder's work began with. `earlier` is as for `hold_to`."""
        file = self._read_inputs()
        return file.inputs if file else dict(earlier or {})

    def changed(self, inputs: Mapping[str, object]) -> str:
        """Say in words how `inputs` differ from those that were kept. The text is empty if they do not."""
        file = self._read_inputs()
        return changes(file.inputs, as_stored(inputs)) if file else ""

    @contextmanager
    def progress(
        self, title: str, total: int, done: int = 0, save: Callable[[], object] | None = None
    ) -> Iterator[Callable[..., None]]:
        """Show progress, and yield `advance(steps=1, note="")`. Call that whenever the work is fit to be saved.

        `advance` calls `save` every half minute. Ctrl-C, SIGTERM and SIGHUP wait for the next `advance`, which saves
        and then stops the command; a second signal stops it at once. The caller saves the finished work itself.
        Work that stores each result as it comes needs no `save`, and a signal stops it at once.
        """
        if 0 < done < total:
            print(f"{title}: going on from {done} of {total}.", file=sys.stderr)
        saved_at = time.monotonic()
        with delayed_stop() if save else nullcontext() as stop, progress(title, total, done) as show:

            def advance(steps: int = 1, note: str = "") -> None:
                nonlocal saved_at
                show(steps, note)
                if not (save and stop):
                    return
                is_stopping = stop.is_wanted
                if is_stopping or time.monotonic() - saved_at > SAVE_EVERY_SECONDS:
                    save()
                    saved_at = time.monotonic()
                if is_stopping:
                    stop.now()

            yield advance
            if save and stop and stop.is_wanted:
                save()
                stop.now()

    @property
    def _inputs_path(self) -> Path:
        return self.path / f"{self.command}-inputs.json"

    def _read_inputs(self) -> _InputsFile | None:
        if not self._inputs_path.exists():
            return None
        try:
            return _InputsFile.model_validate_json(read_text(self._inputs_path))
        except ValidationError as error:
            is_newer = any(problem["loc"] == ("version",) for problem in error.errors())
            cause = "was written by a newer Eleven" if is_newer else "is damaged"
            raise UserError(f"{self._inputs_path} {cause}. Choose another --out folder.") from None


@contextmanager
def open_run(path: Path, command: str) -> Iterator[RunFolder]:
    """Make the folder if need be, and keep other runs out of it. The lock goes with the process, however that ends."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock = (path / ".lock").open("w")
    except OSError as error:
        raise UserError(f"Cannot use {path}: {error.strerror}.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UserError(f"Another run is working in {path}. Wait for it, or choose another --out.") from None
        _held_locks.add(lock)
        try:
            yield RunFolder(path, command)
        except KeyboardInterrupt:
            print("Stopped. Give the same command again to go on.", file=sys.stderr)
            raise
        finally:
            _held_locks.discard(lock)


def _chosen_by_user(before: Mapping[str, Any], inputs: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the inputs as they were and as they are, without what comes with Eleven."""
    old, new = dict(before), dict(inputs)
    for name, value in inputs.items():
        if not isinstance(value, PartlyShipped):
            continue
        if value.users_part and name in old:
            old[name], new[name] = shared_part(old[name], to_jsonable_python(value.users_part))
        else:
            del new[name]
    return old, new


def _release() -> str:
    try:
        return version("eleven")
    except PackageNotFoundError:  # a checkout that was never installed
        return "unknown"


def _let_go_of_locks() -> None:
    """Close the locks in a forked worker, which would otherwise hold them for a while after its parent's death."""
    while _held_locks:
        _held_locks.pop().close()


os.register_at_fork(after_in_child=_let_go_of_locks)
