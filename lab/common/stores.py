"""SQLite files with a kind and a schema version, and tables for spreadsheets."""

import csv
import io
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from basics.errors import UserError


@dataclass(frozen=True)
class Schema:
    kind: str  # as errors name it
    application_id: int  # SQLite's mark of what a file is for
    version: int
    tables: str


@contextmanager
def open_store(path: Path, schema: Schema, writable: bool) -> Iterator[sqlite3.Connection]:
    """Yield a connection in which each statement commits itself. A writable store is made if it is missing."""
    try:
        if writable:
            path.parent.mkdir(parents=True, exist_ok=True)
        address = f"{path.resolve().as_uri()}?mode={'rwc' if writable else 'rw'}"  # rw reads a protected file too
        with closing(sqlite3.connect(address, uri=True, isolation_level=None)) as connection:
            if writable and not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                marks = f"PRAGMA application_id = {schema.application_id}; PRAGMA user_version = {schema.version};"
                connection.executescript(f"BEGIN; {schema.tables} {marks} COMMIT;")
            _check(connection, path, schema)
            yield connection
    except sqlite3.Error as error:
        raise UserError(f"Cannot use {path} as {schema.kind}: {error}.") from error
    except OSError as error:
        raise UserError(f"Cannot use {error.filename or path}: {error.strerror or error}.") from error


def _check(connection: sqlite3.Connection, path: Path, schema: Schema) -> None:
    if connection.execute("PRAGMA application_id").fetchone()[0] != schema.application_id:
        raise UserError(f"{path} is not {schema.kind}.")
    if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > schema.version:
        raise UserError(f"{path} has version {version}, and this Eleven reads up to {schema.version}. Upgrade Eleven.")


def earlier_inputs(connection: sqlite3.Connection) -> dict[str, Any]:
    """Return a run's inputs from the table where releases without an inputs file kept them."""
    if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'conditions'").fetchone():
        return {}
    return {name: json.loads(text) for name, text in connection.execute("SELECT name, value FROM conditions")}


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Return the rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell
