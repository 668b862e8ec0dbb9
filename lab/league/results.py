"""A league's results in SQLite. A match is one row under one key, so it cannot be counted twice."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from lab.common.run_folder import RunFolder, open_run
from lab.common.stores import Schema, earlier_inputs, open_store
from lab.league.league_file import Fixture
from lab.league.outcome import Outcome

FILE_NAME = "results.sqlite"
_COMMAND = "league"
_SCHEMA = Schema(
    kind="a league's results",
    application_id=0x31314C45,
    version=1,
    tables="""
        CREATE TABLE matches (
            first_team TEXT NOT NULL, second_team TEXT NOT NULL, game INTEGER NOT NULL,
            left_team TEXT NOT NULL, right_team TEXT NOT NULL, status TEXT NOT NULL,
            left_goals INTEGER, right_goals INTEGER, note TEXT NOT NULL, wall_seconds REAL NOT NULL,
            folder TEXT NOT NULL, PRIMARY KEY (first_team, second_team, game),
            CHECK (status = 'finished' AND left_goals NOT NULL OR status = 'crashed' AND left_goals ISNULL));
    """,
)
# The rest of a match's outcome, as JSON. Results of the first release lack this table.
_DETAILS = "CREATE TABLE IF NOT EXISTS details (folder TEXT PRIMARY KEY, json TEXT NOT NULL)"


class Played(NamedTuple):
    outcome: Outcome
    folder: Path


class Results:
    def __init__(self, run: RunFolder, connection: sqlite3.Connection) -> None:
        self.run = run
        self.earlier_inputs = earlier_inputs(connection)
        self._connection = connection

    def played(self) -> dict[Fixture, Played]:
        has_details = self._execute("SELECT 1 FROM sqlite_master WHERE name = 'details'").fetchone()
        details = dict(self._execute("SELECT folder, json FROM details")) if has_details else {}
        columns = "first_team, second_team, game, left_goals, right_goals, note, wall_seconds, folder"
        played = {}
        for first, second, game, left, right, note, wall, name in self._execute(f"SELECT {columns} FROM matches"):
            score = None if left is None else (left, right)
            outcome = Outcome(score=score, note=note, wall_seconds=wall, **json.loads(details.get(name, "{}")))
            played[Fixture(first, second, game)] = Played(outcome, self.run.path / name)
        return played

    def record(self, fixture: Fixture, outcome: Outcome, folder: Path) -> None:
        name = f"matches/{folder.name}"
        details = outcome.model_dump_json(exclude={"score", "note", "wall_seconds"})
        self._execute(_DETAILS)
        self._execute("INSERT OR REPLACE INTO details VALUES (?, ?)", name, details)
        status = ("finished", *outcome.score) if outcome.score else ("crashed", None, None)
        row = (*fixture, *fixture.sides, *status, outcome.note, outcome.wall_seconds, name)
        self._execute(f"INSERT OR REPLACE INTO matches VALUES ({', '.join('?' * len(row))})", *row)

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        return self._connection.execute(statement, values)


@contextmanager
def open_results(folder: Path, exclusive: bool = True) -> Iterator[Results]:
    """Open the results. `exclusive` is for playing. Without it they can be read while another run adds to them."""
    if not exclusive and not (folder / FILE_NAME).is_file():
        raise UserError(f"There are no results in {folder} yet.")
    with (
        open_run(folder, _COMMAND) if exclusive else nullcontext(RunFolder(folder, _COMMAND)) as run,
        open_store(folder / FILE_NAME, _SCHEMA, writable=exclusive) as connection,
    ):
        yield Results(run, connection)
