"""The finished trials of a run, in SQLite, so that a run that is killed goes on where it was."""

import json
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from pydantic import TypeAdapter

from basics.errors import UserError
from basics.kernel_cache import cache_folders
from basics.resuming import digest
from lab.common.inputs import as_stored
from lab.common.run_folder import RunFolder, open_run
from lab.common.stores import Schema, earlier_inputs, open_store
from lab.drills.outcome import Key, Outcome, Team

FILE_NAME = "trials.sqlite"
_SCHEMA = Schema(
    kind="a drill's results",
    application_id=0x31314452,
    version=1,
    tables="CREATE TABLE trials (drill TEXT, team TEXT, trial INTEGER, outcome TEXT, "
    "PRIMARY KEY (drill, team, trial));",
)
_OUTCOME = TypeAdapter(Outcome)


class Journal:
    def __init__(self, run: RunFolder, connection: sqlite3.Connection) -> None:
        self.run = run
        self._connection = connection
        rows = connection.execute("SELECT drill, team, trial, outcome FROM trials")
        self.outcomes = {
            Key(drill, Team(team), trial): _OUTCOME.validate_json(text) for drill, team, trial, text in rows
        }

    def record(self, outcomes: Mapping[Key, Outcome]) -> None:
        """Store all of `outcomes`, or none of them if the run is killed."""
        rows = [(*key, json.dumps(outcome._asdict())) for key, outcome in outcomes.items()]
        with self._connection:
            self._connection.execute("BEGIN")
            self._connection.executemany("INSERT OR REPLACE INTO trials VALUES (?, ?, ?, ?)", rows)
        self.outcomes |= outcomes


@contextmanager
def open_journal(out: Path | None, inputs: Mapping[str, object]) -> Iterator[Journal]:
    """Open the journal in `out`, and refuse one that began with other `inputs`.

    Without `out`, the journal lies in the cache, and is deleted once the run is complete.
    """
    with ExitStack() as stack:
        run = stack.enter_context(open_run(out, "drill")) if out else _run_in_cache(inputs, stack)
        with open_store(run.path / FILE_NAME, _SCHEMA, writable=True) as connection:
            journal = Journal(run, connection)
            run.hold_to(inputs, has_work=bool(journal.outcomes), earlier=earlier_inputs(connection))
            yield journal
        if not out:
            shutil.rmtree(run.path, ignore_errors=True)


def _run_in_cache(inputs: Mapping[str, object], stack: ExitStack) -> RunFolder:
    """Open a folder that is named after the inputs. If that is in use or cannot be made, open a temporary one."""
    name = digest(json.dumps(as_stored(inputs), sort_keys=True)).partition(":")[2]
    for cache in cache_folders()[:2][::-1]:  # the user's before the install's
        with suppress(UserError):
            return stack.enter_context(open_run(cache / "drills" / name, "drill"))
    scratch = stack.enter_context(tempfile.TemporaryDirectory())
    return stack.enter_context(open_run(Path(scratch), "drill"))
