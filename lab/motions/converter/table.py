"""Reads a CSV table with a column for each joint, a row for each pose, and perhaps a column of times."""

import csv
import math
import re
from typing import NamedTuple

from agents.motion.keyframes import MAX_FRAMES
from basics.errors import UserError, printable
from basics.tables import cell_number, find_table
from lab.motions.converter.joint_names import only_on, our_name
from lab.motions.converter.reading import NAO, T1, AngleUnit, Options, Reading, frame
from lab.motions.converter.timing import frame_seconds, is_time_column

USUAL_SECONDS = 0.2  # between the rows of a table without times
LARGEST_RADIANS = 3.5  # no joint turns further, so a table with no larger number may be in radians
_BENT_KNEE_DEG = 5.0

_ROBOTS = {NAO: "the NAO", T1: "the T1"}
_UNIT_SUFFIX = re.compile(r"_(?:in_)?(deg|degs|degrees?|rad|rads|radians?)$")


class _Row(NamedTuple):
    line: int
    cells: list[str]  # as many as the header has


class _JointColumn(NamedTuple):
    place: int  # among a row's cells
    joint: str
    unit: AngleUnit | None  # if the header names it


def read(text: str, options: Options) -> Reading:
    header, rows = _table(text)
    names = [_UNIT_SUFFIX.sub("", name) for name in header]
    platform, notes = _choose_robot(names, options.platform)
    columns = _joint_columns(header, platform)
    time_place = next((place for place, name in enumerate(header) if is_time_column(name)), None)
    used_places = {time_place, *(column.place for column in columns)}
    notes += [_left_out(name, platform) for place, name in enumerate(names) if name and place not in used_places]

    poses = _poses(rows, columns, options.unit)
    if options.platform is None and platform == NAO and _bends_knees_like_a_t1(poses):
        notes.append("The NAO's knees cannot bend this way. If the table is for the T1, add --platform mujoco.")

    seconds = [options.seconds or USUAL_SECONDS] * len(rows)
    if time_place is not None and options.seconds:
        notes.append(f"The column '{header[time_place]}' is left out, since --seconds gives the time between rows.")
    elif time_place is not None:
        cells = [(row.line, row.cells[time_place]) for row in rows]
        seconds = frame_seconds(header[time_place], cells, notes)

    frames = [frame(duration, pose) for duration, pose in zip(seconds, poses, strict=True)]
    if seconds[0] > 0:
        return Reading("spline", frames, notes, platform=platform)
    if len(frames) == 1:
        return Reading("spline", [frame(USUAL_SECONDS, poses[0])], notes, platform=platform)
    notes.append("The first row is the pose to start from. The robot takes it up before the frames, as start_deg.")
    return Reading("spline", frames[1:], notes, frames[0]["angles_deg"], platform)


def _table(text: str) -> tuple[list[str], list[_Row]]:
    """Return the header, as names like `left_knee_deg`, and the rows that are not blank."""
    table = find_table(text, _is_header)
    if table is None:
        raise UserError(
            "not a magma, FC Portugal or UT motion, nor BahiaRT's keyframes, "
            "nor a table with joint names such as left_knee or llj4."
        )
    header, numbered_cells = table
    try:
        rows = [_Row(line, cells + [""] * (len(header) - len(cells))) for line, cells in numbered_cells if any(cells)]
    except csv.Error as error:
        raise UserError(f"not valid CSV: {error}.") from None
    if not rows:
        raise UserError("the table has no rows.")
    if len(rows) > MAX_FRAMES:
        raise UserError(f"the table has {len(rows)} rows, but a motion has at most {MAX_FRAMES}. Leave out some rows.")
    for row in rows:
        if any(row.cells[len(header) :]):
            hint = "With decimal commas, separate cells by semicolons."
            raise UserError(f"line {row.line} has more cells than the header. {hint}")
    return header, rows


def _is_header(names: list[str]) -> bool:
    return any(our_name(_UNIT_SUFFIX.sub("", name), platform) for name in names for platform in _ROBOTS)


def _choose_robot(names: list[str], wanted: str | None) -> tuple[str, list[str]]:
    """Return the platform, with a note if the columns' names chose the T1. Many names fit both robots."""
    if wanted:
        return wanted, []
    t1_names = [name for name in names if only_on(T1, name)]
    if t1_names and not any(only_on(NAO, name) for name in names):
        return T1, [f"The column '{t1_names[0]}' is a joint of the T1, so this is a motion for the platform mujoco."]
    return NAO, []


def _joint_columns(header: list[str], platform: str) -> list[_JointColumn]:
    columns: list[_JointColumn] = []
    for place, name in enumerate(header):
        joint = our_name(_UNIT_SUFFIX.sub("", name), platform)
        if joint is None:
            continue
        if any(column.joint == joint for column in columns):
            raise UserError(f"two columns are for {joint}. Remove one.")
        unit: AngleUnit | None = None
        if suffix := _UNIT_SUFFIX.search(name):
            unit = "radians" if suffix[1].startswith("rad") else "degrees"
        columns.append(_JointColumn(place, joint, unit))
    if not columns:
        raise UserError(f"no column is a joint of {_ROBOTS[platform]}. Choose the other robot with --platform.")
    return columns


def _left_out(name: str, platform: str) -> str:
    on_the_other_robot = any(our_name(name, each) for each in _ROBOTS)
    what = f"a joint of {_ROBOTS[platform]}" if on_the_other_robot else "a joint"
    return f"The column '{printable(name, 40)}' is not {what}, and is left out."


def _poses(rows: list[_Row], columns: list[_JointColumn], unit: AngleUnit | None) -> list[dict[str, float]]:
    """Return each row's angles in degrees. An empty cell is left out, so that the joint keeps its angle."""
    numbers = [{column: _angle(row, column, unit) for column in columns if row.cells[column.place]} for row in rows]
    largest = max((abs(value) for row in numbers for column, value in row.items() if not column.unit), default=0.0)
    if unit is None and 0 < largest <= LARGEST_RADIANS:
        raise UserError(f"no angle is larger than {largest:g}. Are they radians? Add --radians, or else --degrees.")
    if unit == "radians" and largest > 2 * math.tau:
        raise UserError(f"an angle of {largest:g} cannot be radians. Leave out --radians.")

    def in_degrees(column: _JointColumn, value: float) -> float:
        return math.degrees(value) if (column.unit or unit) == "radians" else value

    return [{column.joint: in_degrees(column, value) for column, value in row.items()} for row in numbers]


def _angle(row: _Row, column: _JointColumn, unit: AngleUnit | None) -> float:
    cell = row.cells[column.place]
    angle = cell_number(cell)
    if not math.isfinite(angle):
        expected = column.unit or unit or "degrees"
        raise UserError(f"line {row.line}: {column.joint}: expected {expected}, found '{printable(cell, 40)}'.")
    return angle


def _bends_knees_like_a_t1(poses: list[dict[str, float]]) -> bool:
    """Return whether the knees bend to positive angles, as the T1's do. The NAO's bend to negative ones."""
    knees = [angle for pose in poses for joint, angle in pose.items() if joint.endswith("knee")]
    return bool(knees) and min(knees) >= 0 and max(knees) > _BENT_KNEE_DEG
