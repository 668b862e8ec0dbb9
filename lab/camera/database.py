"""The image database: a folder with an index and its own copy of each image, so that it can be moved."""

import math
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import cv2
import numpy as np
from pydantic import ValidationError
from scipy.spatial import KDTree

from basics.arrays import Bytes, Floats, Ints
from basics.errors import UserError, printable
from basics.files import write_atomically
from basics.resuming import refuse_changes
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import DATABASE_INDEX, Picture, encode
from lab.camera.pose import CameraPose
from lab.camera.tag import Status, Tag
from lab.common.stores import Schema, open_store

_SCHEMA = Schema(
    kind="an image database",
    application_id=0x31314341,
    version=1,
    tables="""
        CREATE TABLE setup (lens TEXT NOT NULL, field TEXT NOT NULL);
        CREATE TABLE images (
            id INTEGER PRIMARY KEY, source TEXT NOT NULL, name TEXT NOT NULL, file TEXT, status TEXT NOT NULL,
            confidence REAL, uncertainty REAL, weak_direction REAL, note TEXT,
            x REAL, y REAL, yaw REAL, pitch REAL, roll REAL, height REAL, UNIQUE (source, name));
    """,
)
_SELECT = """SELECT id, source, name, file, status, confidence, uncertainty, weak_direction, note,
    x, y, yaw, pitch, roll, height FROM images ORDER BY id"""
# scipy's k-d tree wraps either every axis or none. So the lengths get a period too, which no field comes near.
_PERIODS = np.array([1e5, 1e5, math.tau, math.tau, math.tau, 1e5])


@dataclass(frozen=True)
class Entry:
    number: int
    source: str  # the folder or video that it came from
    name: str
    file: str | None  # under images/; None for a flagged image
    tag: Tag


@dataclass(frozen=True, eq=False)
class ImageDatabase:
    folder: Path
    lens: Lens
    field: FieldPlan
    entries: tuple[Entry, ...]  # only those with a pose

    @staticmethod
    def open(folder: Path) -> "ImageDatabase":
        if not (folder / DATABASE_INDEX).is_file():
            raise UserError(f"{folder} is not an image database. `eleven camera tag` makes one.")
        with open_store(folder / DATABASE_INDEX, _SCHEMA, writable=False) as connection:
            setup = _read_setup(connection, folder)
            entries = tuple(entry for entry in _read_entries(connection, folder) if entry.tag.pose)
        if not setup or not entries:
            raise UserError(f"{folder} has no image with a pose. Its poses.csv says why each was flagged.")
        return ImageDatabase(folder, *setup, entries)

    @cached_property
    def poses(self) -> Floats:
        return np.array([entry.tag.pose for entry in self.entries])

    @cached_property
    def usual_pose(self) -> CameraPose:
        """The median pitch, roll and height, which stand in for those that a request leaves out."""
        return CameraPose.of(np.median(self.poses, axis=0))._replace(x=0.0, y=0.0, yaw=0.0)

    def image(self, index: int) -> Bytes:
        """Read one entry's image. Raises `UserError` if its file is missing or damaged."""
        entry = self.entries[index]
        path = self.folder / "images" / Path(entry.file or "").name
        pixels = None
        with suppress(OSError, cv2.error):
            pixels = cv2.imdecode(np.fromfile(path, np.uint8), cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION)
        if pixels is None or pixels.shape[1::-1] != self.lens.size:
            raise UserError(f"{path} is missing or damaged. Tag {printable(entry.source)} again with --again.")
        return cast(Bytes, pixels)

    def nearest(self, pose: CameraPose | Floats, count: int) -> tuple[Floats, Ints]:
        """Return the distances and the indices of the `count` stored poses nearest to one pose or to many.

        The nearest comes first. In the distance, a radian counts like a metre.
        """
        ranks = range(1, min(count, len(self.entries)) + 1)
        distances, indices = self._tree.query(_search_key(np.array(pose)), k=list(ranks))
        return distances, indices

    @cached_property
    def _tree(self) -> Any:
        return KDTree(_search_key(self.poses), boxsize=_PERIODS)


def _search_key(poses: Floats) -> Floats:
    # One remainder is not enough: for a tiny negative number it rounds to the period itself.
    return cast(Floats, poses % _PERIODS % _PERIODS)


class DatabaseWriter:
    """Adds images one by one, each file before its row, so that a run that is killed loses at most one."""

    def __init__(self, folder: Path, connection: sqlite3.Connection, lens: Lens, field: FieldPlan) -> None:
        self.folder = folder
        self.lens = lens
        self.field = field
        self._connection = connection

    def entries(self) -> list[Entry]:
        return _read_entries(self._connection, self.folder)

    def put(self, source: str, name: str, tag: Tag, picture: Picture | None) -> int:
        """Add an image or replace its entry, and return its number."""
        find = "SELECT coalesce((SELECT id FROM images WHERE source = ? AND name = ?), max(id) + 1, 1) FROM images"
        number: int = self._connection.execute(find, (source, name)).fetchone()[0]
        file = None
        if picture and tag.pose:
            file = f"{number:06}{picture.original.suffix.lower() if picture.original else '.jpg'}"
            content = picture.original.read_bytes() if picture.original else encode(picture.pixels)
            write_atomically(self.folder / "images" / file, content)
        judged = (tag.status.value, tag.confidence, tag.uncertainty, tag.weak_direction, tag.note)
        row = (number, source, name, file, *judged, *(tag.pose or [None] * 6))
        self._connection.execute(f"INSERT OR REPLACE INTO images VALUES ({', '.join('?' * len(row))})", row)
        return number


@contextmanager
def writing_database(folder: Path, lens: Lens | None, field: FieldPlan | None) -> Iterator[DatabaseWriter]:
    """Create a database, or open one to add to it.

    One that exists has its own lens and field. Any that are given must be the same, or `UserError` is raised.
    """
    index = folder / DATABASE_INDEX
    incomplete = UserError("A new database needs --camera and --field.")
    if not index.exists():
        if not (lens and field):
            raise incomplete
        if folder.is_dir() and any(folder.iterdir()):
            raise UserError(f"{folder} holds other files. Give a new or empty folder for the database.")
    with open_store(index, _SCHEMA, writable=True) as connection:
        setup = _read_setup(connection, folder)
        if setup is None:
            if not (lens and field):
                raise incomplete
            setup = lens, field
            connection.execute("INSERT INTO setup VALUES (?, ?)", [part.model_dump_json() for part in setup])
        given = {"--camera": lens or setup[0], "--field": field or setup[1]}
        refuse_changes(folder, dict(zip(given, setup, strict=True)), given)
        yield DatabaseWriter(folder, connection, *setup)


def _read_setup(connection: sqlite3.Connection, folder: Path) -> tuple[Lens, FieldPlan] | None:
    row = connection.execute("SELECT lens, field FROM setup").fetchone()
    try:
        return (Lens.model_validate_json(row[0]), FieldPlan.model_validate_json(row[1])) if row else None
    except ValidationError:
        raise UserError(f"The camera or the field in {folder / DATABASE_INDEX} is damaged.") from None


def _read_entries(connection: sqlite3.Connection, folder: Path) -> list[Entry]:
    try:
        return [_entry(row) for row in connection.execute(_SELECT)]
    except (ValueError, TypeError):
        raise UserError(f"An entry in {folder / DATABASE_INDEX} is damaged.") from None


def _entry(row: tuple[Any, ...]) -> Entry:
    number, source, name, file, status, confidence, uncertainty, weak_direction, note, *pose_values = row
    pose = CameraPose.of(np.array(pose_values)) if file else None
    return Entry(number, source, name, file, Tag(Status(status), pose, confidence, uncertainty, weak_direction, note))
