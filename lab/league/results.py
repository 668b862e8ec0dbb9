"""A league's results in SQLite. A match is one row under one key, so it cannot be counted twice."""

import fcntl
import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from lab.common.stores import Schema, open_store
from lab.league.league_file import Fixture
from lab.league.outcome import Outcome

FILE_NAME = "results.sqlite"
_SCHEMA = Schema(
    kind="a league's results",
    application_id=0x31314C45,
    version=1,
    tables="""
        CREATE TABLE conditions (name TEXT PRIMARY KEY, value TEXT NOT NULL);
        CREATE TABLE matches (
            first_team TEXT NOT NULL, second_team TEXT NOT NULL, game INTEGER NOT NULL,
            left_team TEXT NOT NULL, right_team TEXT NOT NULL, status TEXT NOT NULL,
            left_goals INTEGER, right_goals INTEGER, note TEXT NOT NULL, wall_seconds REAL NOT NULL,
            folder TEXT NOT NULL, PRIMARY KEY (first_team, second_team, game),
            CHECK (status = 'finished' AND left_goals NOT NULL OR status = 'crashed' AND left_goals ISNULL));
    """,
)


class Played(NamedTuple):
    outcome: Outcome
    folder: Path


class Results:
    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.folder, self._connection = folder, connection

    def played(self) -> dict[Fixture, Played]:
        columns = "first_team, second_team, game, left_goals, right_goals, note, wall_seconds, folder"
        return {
            Fixture(first, second, game): Played(
                Outcome(score=None if left is None else (left, right), note=note, wall_seconds=wall), self.folder / name
            )
            for first, second, game, left, right, note, wall, name in self._execute(f"SELECT {columns} FROM matches")
        }

    def record(self, fixture: Fixture, outcome: Outcome, folder: Path) -> None:
        status = ("finished", *outcome.score) if outcome.score else ("crashed", None, None)
        row = (*fixture, *fixture.sides, *status, outcome.note, outcome.wall_seconds, f"matches/{folder.name}")
        self._execute(f"INSERT OR REPLACE INTO matches VALUES ({', '.join('?' * len(row))})", *row)

    def hold_to(self, conditions: Mapping[str, object]) -> None:
        """Refuse to mix matches that were played under other conditions."""
        stored = dict(self._execute("SELECT name, value FROM conditions"))
        any_finished = any(each.outcome.score for each in self.played().values())
        for name, value in conditions.items():
            text = json.dumps(value, sort_keys=True)
            if any_finished and stored.get(name, text) != text:
                raise UserError(
                    f"{self.folder} holds matches that were played before '{name}' was changed."
                    " Change it back, or start afresh with another --out."
                )
            self._execute("INSERT OR REPLACE INTO conditions VALUES (?, ?)", name, text)

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        return self._connection.execute(statement, values)


@contextmanager
def open_results(folder: Path, exclusive: bool = True) -> Iterator[Results]:
    """`exclusive` is for playing. Its lock goes with the process, however that ends."""
    if not exclusive and not (folder / FILE_NAME).is_file():
        raise UserError(f"There are no results in {folder} yet.")
    with open_store(folder / FILE_NAME, _SCHEMA, writable=exclusive) as connection:
        if not exclusive:
            yield Results(folder, connection)
            return
        with (folder / ".lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise UserError(f"Another league is playing into {folder}. `--table` shows how it stands.") from None
            yield Results(folder, connection)
