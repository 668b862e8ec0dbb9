"""Reports what tagging found: as a CSV file, as JSON, and in words."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from basics.errors import printable
from lab.camera.database import Entry
from lab.camera.pose_table import POSE_HEADER, pose_cells
from lab.camera.tag import UNDETERMINED, Status
from lab.common.stores import csv_text

_MOST_LISTED = 20
_HEADER = (
    "image",
    *POSE_HEADER,
    "status",
    "confidence",
    "uncertainty_m",
    "weak_direction_deg",
    "note",
    "source",
    "number",
)


def _cells(entry: Entry) -> list[object]:
    tag = entry.tag
    spread = [round(tag.uncertainty, 4), round(math.degrees(tag.weak_direction))]
    judged = [tag.status.value, round(tag.confidence, 3), *(spread if tag.status is Status.TAGGED else [None, None])]
    return [entry.name, *pose_cells(tag.pose), *judged, tag.note, entry.source, entry.number]


def as_csv(entries: Sequence[Entry]) -> str:
    return csv_text([_HEADER, *map(_cells, entries)])


def as_records(entries: Sequence[Entry]) -> list[dict[str, object]]:
    return [dict(zip(_HEADER, _cells(entry), strict=True)) for entry in entries]


def summary(entries: Sequence[Entry], folder: Path) -> str:
    counts = Counter(entry.tag.status for entry in entries)
    noted = sorted((entry for entry in entries if entry.tag.note), key=lambda entry: entry.tag.pose is not None)
    lines = [f"{printable(entry.name)}: {entry.tag.status}: {printable(entry.tag.note)}" for entry in noted]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"... and {len(lines) - _MOST_LISTED} more notes."]
    lines.append(f"{len(entries)} images: " + ", ".join(f"{n} {status}" for status, n in counts.items()) + ".")
    if weak := sum(entry.tag.uncertainty > UNDETERMINED for entry in entries):
        lines.append(f"In {weak} the lines leave one direction undetermined; there the pose follows the image before.")
    return "\n".join([*lines, f"The details are in {folder / 'poses.csv'}."])
