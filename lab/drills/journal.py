"""The finished trials of a run, in SQLite, so that a run that is killed goes on where it was."""

import json
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter

from basics.errors import UserError
from basics.kernel_cache import cache_folders
from basics.resuming import digest
from lab.common.stores import CONDITIONS, Schema, hold_to, open_store, sole_use
from lab.drills.trial import Outcome

FILE_NAME = "trials.sqlite"
_SCHEMA = Schema(
    kind="a drill's results",
    application_id=0x31314452,
    version=1,
    tables=CONDITIONS + "CREATE TABLE trials (drill TEXT, team TEXT, trial INTEGER, outcome TEXT, "
    "PRIMARY KEY (drill, team, trial));",
)
_OUTCOME = TypeAdapter(Outcome)


class Key(NamedTuple):
    drill: str
    team: str
    trial: int


class Journal:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        rows = connection.execute("SELECT drill, team, trial, outcome FROM trials")
        self.outcomes = {Key(*row[:3]): _OUTCOME.validate_json(row[3]) for row in rows}

    def record(self, key: Key, outcome: Outcome) -> None:
        row = (*key, json.dumps(outcome._asdict()))
        self._connection.execute("INSERT OR REPLACE INTO trials VALUES (?, ?, ?, ?)", row)
        self.outcomes[key] = outcome


@contextmanager
def open_journal(out: Path | None, inputs: Mapping[str, object]) -> Iterator[Journal]:
    """`out` is kept, and held to `inputs`. Without it the journal is in the cache, until the run is complete."""
    with ExitStack() as stack:
        if out:
            stack.enter_context(sole_use(out))
        folder = out or _unfinished_run(inputs, stack)
        with open_store(folder / FILE_NAME, _SCHEMA, writable=True) as connection:
            journal = Journal(connection)
            hold_to(connection, folder, inputs, bool(journal.outcomes))
            yield journal
        if not out:
            shutil.rmtree(folder, ignore_errors=True)


def _unfinished_run(inputs: Mapping[str, object], stack: ExitStack) -> Path:
    """A folder that is named after the inputs. Where that is in use or cannot be made, any other will do."""
    name = digest(json.dumps(inputs, sort_keys=True)).partition(":")[2]
    for cache in cache_folders()[:2][::-1]:  # the user's before the install's
        with suppress(UserError):
            stack.enter_context(sole_use(cache / "drills" / name))
            return cache / "drills" / name
    return Path(stack.enter_context(tempfile.TemporaryDirectory()))
