"""A league's results in SQLite. A match is one row under one key, so it cannot be counted twice."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from lab.common.stores import CONDITIONS, Schema, hold_to, open_store, sole_use
from lab.league.league_file import Fixture
from lab.league.outcome import Outcome

FILE_NAME = "results.sqlite"
_SCHEMA = Schema(
    kind="a league's results",
    application_id=0x31314C45,
    version=1,
    tables=CONDITIONS
    + """
        CREATE TABLE matches (
            first_team TEXT NOT NULL, second_team TEXT NOT NULL, game INTEGER NOT NULL,
            left_team TEXT NOT NULL, right_team TEXT NOT NULL, status TEXT NOT NULL,
            left_goals INTEGER, right_goals INTEGER, note TEXT NOT NULL, wall_seconds REAL NOT NULL,
            folder TEXT NOT NULL, PRIMARY KEY (first_team, second_team, game),
            CHECK (status = 'finished' AND left_goals NOT NULL OR status = 'crashed' AND left_goals ISNULL));
    """,
)
# A match's measures and faults, as JSON. Results of the first release lack this table, and that release ignores it.
_DETAILS = "CREATE TABLE IF NOT EXISTS details (folder TEXT PRIMARY KEY, json TEXT NOT NULL)"


class Played(NamedTuple):
    outcome: Outcome
    folder: Path


class Results:
    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder, self._connection = folder, connection

    def played(self) -> dict[Fixture, Played]:
        has_details = self._execute("SELECT 1 FROM sqlite_master WHERE name = 'details'").fetchone()
        details = dict(self._execute("SELECT folder, json FROM details")) if has_details else {}
        columns = "first_team, second_team, game, left_goals, right_goals, note, wall_seconds, folder"
        played = {}
        for first, second, game, left, right, note, wall, name in self._execute(f"SELECT {columns} FROM matches"):
            score = None if left is None else (left, right)
            outcome = Outcome(score=score, note=note, wall_seconds=wall, **json.loads(details.get(name, "{}")))
            played[Fixture(first, second, game)] = Played(outcome, self.folder / name)
        return played

    def record(self, fixture: Fixture, outcome: Outcome, folder: Path) -> None:
        name, details = f"matches/{folder.name}", outcome.model_dump_json(include={"measures", "faults"})
        self._execute(_DETAILS)
        self._execute("INSERT OR REPLACE INTO details VALUES (?, ?)", name, details)
        status = ("finished", *outcome.score) if outcome.score else ("crashed", None, None)
        row = (*fixture, *fixture.sides, *status, outcome.note, outcome.wall_seconds, name)
        self._execute(f"INSERT OR REPLACE INTO matches VALUES ({', '.join('?' * len(row))})", *row)

    def hold_to(self, conditions: Mapping[str, object]) -> None:
        """Refuse to mix matches that were played under other conditions."""
        hold_to(self._connection, self.folder, conditions, any(each.outcome.score for each in self.played().values()))

    def holds_to(self, condition: str) -> bool:
        return bool(self._execute("SELECT 1 FROM conditions WHERE name = ?", condition).fetchone())

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        return self._connection.execute(statement, values)


@contextmanager
def open_results(folder: Path, exclusive: bool = True) -> Iterator[Results]:
    """`exclusive` is for playing."""
    if not exclusive and not (folder / FILE_NAME).is_file():
        raise UserError(f"There are no results in {folder} yet.")
    with sole_use(folder) if exclusive else nullcontext(), open_store(folder / FILE_NAME, _SCHEMA, exclusive) as store:
        yield Results(folder, store)
