"""Imports the formations of Akiyama's librcsc and HELIOS, which have eleven roles on a pitch of 105 x 68 m."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from basics.arrays import Floats
from basics.errors import UserError
from basics.files import read_text
from soccer.competition import Competition, Field
from soccer.competitions import SIMSPARK
from strategy.formations.fewer_roles import choose_roles
from strategy.formations.formation_file import MAX_METRES, MAX_SAMPLES, FormationFile, Role, Sample, find_problems
from strategy.formations.helios import csv_format, json_format, text_format
from strategy.formations.helios.reading import HALF_LENGTH, HALF_WIDTH, TEAM_SIZE, Content, FormatError

_TEXT_OR_JSON = re.compile(r'formation[ \t]+\w|\{.*"method"\s*:', re.IGNORECASE | re.DOTALL)


def is_helios(text: str) -> bool:
    content = "\n".join(_without_comments(text)).lstrip()
    return bool(_TEXT_OR_JSON.match(content) or csv_format.separator_in(content))


def import_helios(path: Path, competition: Competition = SIMSPARK) -> FormationFile:
    """Return the formation scaled to the competition's field, with as many roles as its teams have players."""
    return import_helios_roles(path, competition)[0]


def import_helios_roles(
    path: Path, competition: Competition, numbers: Sequence[int] | None = None
) -> tuple[FormationFile, list[int]]:
    """Import the roles with these HELIOS numbers, in this order, or else choose them. Also returns their numbers."""
    try:
        content = _read(read_text(path))
        if len(content.roles) != TEAM_SIZE:
            raise FormatError("", f"expected {TEAM_SIZE} roles, found {len(content.roles)}.")
        points = _scaled(content, competition.field)
        if numbers:
            kept = [number - 1 for number in numbers]
        else:
            kept = choose_roles(points[:MAX_SAMPLES, 1:], competition.team_size)
        return _formation_file(content, points, kept), [index + 1 for index in kept]
    except FormatError as error:
        raise UserError(f"{path}{error}") from None


def _without_comments(text: str) -> list[str]:
    """Return the text's rows. A comment becomes an empty row, so that the others keep their numbers."""
    return ["" if row.lstrip(' \t"').startswith(("#", "//")) else row for row in text.split("\n")]


def _read(text: str) -> Content:
    rows = _without_comments(text)
    text = "\n".join(rows)
    if text.lstrip().startswith("{"):
        return json_format.read(text)
    if separator := csv_format.separator_in(text):
        return csv_format.read(rows, separator)
    return text_format.read(rows)


def _scaled(content: Content, field: Field) -> Floats:
    """Return each sample's ball and then its players, in metres on our field: an array (samples, 12, 2)."""
    scale = (field.half_length / HALF_LENGTH, -field.half_width / HALF_WIDTH)  # their y points right, and ours left
    points: Floats = np.array([sample.numbers for sample in content.samples]).reshape(-1, 1 + TEAM_SIZE, 2) * scale
    for sample, its_points in zip(content.samples, points, strict=True):
        if np.abs(its_points).max() > MAX_METRES:
            raise FormatError(sample.where, "a position is far outside the 105 x 68 m pitch.")
    return points


def _formation_file(content: Content, points: Floats, kept: list[int]) -> FormationFile:
    """`kept` has the indices of the roles to keep, in their new order."""
    names = _unique_names([role.name for role in content.roles])
    roles = [Role(name=names[index], marks=content.roles[index].marks) for index in kept]
    samples = [
        Sample(ball=ball, positions={names[index]: players[index] for index in kept})
        for ball, *players in points.tolist()
    ]
    file = FormationFile(roles=tuple(roles), samples=tuple(samples))
    for keys, problem in find_problems(file):
        is_in_a_sample = keys[0] == "samples" and len(keys) > 1
        raise FormatError(content.samples[int(keys[1])].where if is_in_a_sample else "", problem)
    return file


def _unique_names(names: Sequence[str]) -> list[str]:
    """HELIOS gives the two roles of a pair one name. Here each of them gets its number too."""
    cleaned = [re.sub(r"\W", "_", unicodedata.normalize("NFKC", name).strip())[:30] or "role" for name in names]
    counts = Counter(cleaned)
    return [f"{name}_{number}" if counts[name] > 1 else name for number, name in enumerate(cleaned, 1)]
