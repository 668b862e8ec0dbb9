"""Reads the column of a pose table that says when each pose is reached, or how long reaching it takes."""

import itertools
import math
import re

from agents.motion.keyframes import MAX_FRAME_SECONDS
from basics.errors import UserError, printable
from basics.tables import cell_number

LONGEST_LEAD_IN = 2.0  # seconds. A later first time is a clock's reading, unless the rows are as far apart.

_CLOCKS = "t|time|times|timestamp|time_stamp|elapsed|elapsed_time"
_DURATIONS = "duration|delta|dt|delta_t|delta_time"
_UNITS = "s|sec|secs|seconds|ms|msec|millis|milliseconds"
_TIME_COLUMN = re.compile(
    rf"(?:{_CLOCKS}|(?P<duration>{_DURATIONS}))(?:_in)?(?:_?(?P<unit>{_UNITS}))?|(?P<bare>{_UNITS})"
)


def is_time_column(name: str) -> bool:
    """Tell whether a header's cell, in the form `time_ms`, names a time or a duration."""
    return bool(_TIME_COLUMN.fullmatch(name))


def frame_seconds(name: str, cells: list[tuple[int, str]], notes: list[str]) -> list[float]:
    """Return the seconds from each row's predecessor to that row. The first is 0 if the motion starts in that pose.

    `cells` has each row's line number and its cell of the time column `name`. A guess is added to `notes`.
    """
    column = _TIME_COLUMN.fullmatch(name)
    assert column is not None
    unit = column["unit"] or column["bare"] or "s"
    seconds_per_unit = 0.001 if unit.startswith("m") else 1.0
    values = [seconds_per_unit * _number(name, line, cell) for line, cell in cells]

    # In a keyframe file `seconds` counts from the frame before, but in a table that begins with 0 it is a clock.
    are_durations = bool(column["duration"]) or bool(column["bare"] and values[0] != 0)
    if column["bare"]:
        since = "the row before" if are_durations else "the start"
        notes.append(f"The column '{name}' is read as the time since {since}. Name it 'time' or 'duration' to choose.")
    durations = values if are_durations else _gaps(values)

    for index, ((line, cell), duration) in enumerate(zip(cells, durations, strict=True)):
        where = f"line {line}: {name}: {printable(cell, 40)}"
        if duration < 0 or (duration == 0 and index > 0):
            raise UserError(f"{where} must be {'above 0' if are_durations else 'later than the row before'}.")
        if duration > MAX_FRAME_SECONDS:
            hint = " For milliseconds, end the column's name with _ms." if seconds_per_unit == 1 else ""
            raise UserError(f"{where} makes a frame of more than {MAX_FRAME_SECONDS:g} s.{hint}")
    return durations


def _gaps(times: list[float]) -> list[float]:
    """Return the seconds that lead up to each time. A log's clock need not begin at 0."""
    gaps = [later - earlier for earlier, later in itertools.pairwise(times)]
    is_lead_in = 0 < times[0] <= max([LONGEST_LEAD_IN, *gaps])
    return [times[0] if is_lead_in else 0.0, *gaps]


def _number(name: str, line: int, cell: str) -> float:
    value = cell_number(cell)
    if not math.isfinite(value):
        raise UserError(f"line {line}: {name}: expected a number, found '{printable(cell, 40)}'.")
    return value
