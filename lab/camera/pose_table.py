"""Reads and writes camera poses in CSV files, as spreadsheets save them."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np

from basics.errors import UserError, printable
from basics.files import read_text
from basics.tables import Rows, cell_number, find_table
from lab.camera.pose import MAX_METRES, CameraPose
from lab.common.stores import csv_text

MAX_BYTES = 32 * 2**20
POSE_HEADER = ("x_m", "y_m", "yaw_deg", "pitch_deg", "roll_deg", "height_m")

_NAME_COLUMNS = ("image", "file", "filename", "file_name", "image_name", "name", "path", "folder")
# The endings of a column's name, each with its factor to metres or radians. A bare angle is in degrees.
_LENGTHS = {"": 1.0, "_m": 1.0, "_cm": 0.01, "_mm": 0.001}
_ANGLES = {"": math.radians(1), "_deg": math.radians(1), "_degrees": math.radians(1), "_rad": 1.0, "_radians": 1.0}
_COLUMNS = {  # for each column's name: the field of a pose that it gives, and the factor to metres or radians
    word + unit: (field, scale)
    for field, words, units in (
        ("x", ["x"], _LENGTHS),
        ("y", ["y"], _LENGTHS),
        ("height", ["height", "z"], _LENGTHS),
        ("yaw", ["yaw", "heading"], _ANGLES),
        ("pitch", ["pitch"], _ANGLES),
        ("roll", ["roll"], _ANGLES),
    )
    for word in words
    for unit, scale in units.items()
}
_REQUIRED = {"x", "y", "yaw"}


@dataclass(frozen=True)
class PoseRow:
    name: str  # empty where the file has no column for it
    pose: CameraPose
    line: int  # of the file


def read_pose_rows(path: Path, usual: CameraPose) -> list[PoseRow]:
    """Read the rows that have a pose. Pitch, roll and height come from `usual` where the file has none."""
    try:
        header, rows = _split(read_text(path, MAX_BYTES), path)
        name_column = next((header.index(name) for name in _NAME_COLUMNS if name in header), None)
        found = []
        for line, cells in rows:
            if len(cells) > len(header) and any(cells[len(header) :]):
                raise UserError(f"{path}, line {line} has more cells than the header. Quote numbers with a comma.")
            if pose := _pose(dict(zip(header, cells, strict=False)), usual, f"{path}, line {line}"):
                name = cells[name_column] if name_column is not None and name_column < len(cells) else ""
                found.append(PoseRow(name, pose, line))
    except csv.Error as error:
        raise UserError(f"{path} is not a readable CSV file: {error}.") from None
    if not found:
        raise UserError(f"{path} has a header but no poses.")
    return found


def read_image_poses(path: Path, usual: CameraPose) -> dict[str, CameraPose]:
    """Read a pose for each image that the file names. Look an image up in the result with `pose_of`."""
    poses: dict[str, CameraPose] = {}
    for row in read_pose_rows(path, usual):
        if not row.name:
            raise UserError(f"{path}, line {row.line} names no image. Give its file name in a column 'image'.")
        key = PurePosixPath(_folded(row.name).removeprefix("'").replace("\\", "/")).as_posix()
        if poses.setdefault(key, row.pose) != row.pose:
            raise UserError(f"{path}, line {row.line} gives a second pose for {printable(row.name)}.")
    return poses


def pose_of(name: str, poses: Mapping[str, CameraPose], source: str = "") -> CameraPose | None:
    """Return the pose that `read_image_poses` found for the image `name` in the folder or video `source`, or None."""
    return next((poses[key] for key in _keys(name, source) if key in poses), None)


def unused_warning(poses: Mapping[str, CameraPose], names: Iterable[str], source: str) -> str | None:
    """Return a warning if some rows name no image, or else None.

    Without it, the only sign of a misspelt name would be that an image was tracked although its pose was known.
    """
    unused = sorted(set(poses) - {key for name in names for key in _keys(name, source)})
    if not unused:
        return None
    return (
        f"Warning: {len(unused)} of the {len(poses)} rows in --poses name no image here, such as"
        f" '{printable(unused[0], 80)}'. If its letters look wrong, save the file as UTF-8."
    )


def _keys(name: str, source: str) -> list[str]:
    """Return the names under which an image may be listed: its path, its file name, its stem, or its folder."""
    path = PurePosixPath(_folded(name))
    return list(map(str, (path, _folded(source) / path, path.with_suffix(""), path.name, path.stem, path.parent)))


def _folded(name: str) -> str:
    """Normalise a name, since file systems and spreadsheets differ in letter case, accents and spaces."""
    return unicodedata.normalize("NFKC", name).casefold()


def pose_cells(pose: CameraPose | None) -> list[float | None]:
    """Return a pose as the cells under `POSE_HEADER`."""
    if pose is None:
        return [None] * len(POSE_HEADER)
    angles_deg = map(math.degrees, (pose.yaw, pose.pitch, pose.roll))
    return [round(value, 4) for value in (pose.x, pose.y, *angles_deg, pose.height)]


def poses_csv(poses: Mapping[str, CameraPose]) -> str:
    return csv_text([("image", *POSE_HEADER), *((name, *pose_cells(pose)) for name, pose in poses.items())])


def _split(text: str, path: Path) -> tuple[list[str], Rows]:
    """Return the file's header, and its rows with their line numbers."""
    table = find_table(text, lambda header: set(_pose_fields_in(header)) >= _REQUIRED)
    if table is None:
        raise UserError(f"{path} has no header row with the columns x_m, y_m and yaw_deg.")
    fields = _pose_fields_in(table[0])
    if twice := [field for field in fields if fields.count(field) > 1]:
        raise UserError(f"{path} has two columns for {twice[0]}. Remove one.")
    return table


def _pose_fields_in(header: list[str]) -> list[str]:
    return [_COLUMNS[name][0] for name in header if name in _COLUMNS]


def _pose(cells: Mapping[str, str], usual: CameraPose, where: str) -> CameraPose | None:
    """Return the pose in one row, or None if its cells for a pose are all empty. `where` names the row in errors."""
    values = {}
    for heading, cell in cells.items():
        if heading in _COLUMNS and cell:
            field, scale = _COLUMNS[heading]
            values[field] = scale * _number(cell, scale, f"{where}: {heading}")
    if not values:
        return None
    if missing := sorted(_REQUIRED - set(values)):
        raise UserError(f"{where} has no {missing[0]}.")
    pose = CameraPose.of(np.array(usual._replace(**values)))
    if pose.height <= 0:
        raise UserError(f"{where}: the height must be above 0.")
    return pose


def _number(cell: str, scale: float, where: str) -> float:
    if scale == _LENGTHS["_mm"] and re.fullmatch(r"-?[1-9]\d?[.,]\d{3}", cell):
        raise UserError(f"{where}: '{cell}' may have a thousands separator. Remove it, or give the column in metres.")
    number = cell_number(cell)
    if not abs(number * scale) <= MAX_METRES:
        raise UserError(f"{where}: expected a number, found '{printable(cell, 40)}'.")
    return number
