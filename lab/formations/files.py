"""The files behind `eleven formation`."""

from pathlib import Path

from basics.documents import MAX_BYTES
from basics.errors import UserError, printable
from basics.files import read_text, write_atomically
from soccer.competition import Field
from soccer.geometry import Point
from strategy.formations.formation import Formation
from strategy.formations.formation_file import parse_formation, write_formation
from strategy.formations.helios import import_helios, is_helios

MAX_BALL_METRES = 1e6


def convert(source: Path, output: Path) -> int:
    """Write the HELIOS formation `source` as YAML, and tell how many samples it has."""
    file = import_helios(source)
    if output.exists() and output.samefile(source):
        raise UserError(f"{output} is the file to be imported. Give -o another name.")
    comment = f"Imported from {printable(source.name)}.\nMetres; our goal is at x = -15 and y points left."
    write_atomically(output, write_formation(file, comment))
    return len(file.samples)


def open_formation(path: Path) -> tuple[Formation, Field]:
    """From our YAML for either platform, or from any HELIOS format; and the field that it is for."""
    helios = is_helios(read_text(path))
    file = import_helios(path) if helios else parse_formation(read_text(path, MAX_BYTES), str(path))
    assert file.competition is not None
    return Formation.of(file), file.competition.field


def ball_at(x: float, y: float, field: Field) -> Point:
    if not (abs(x) <= MAX_BALL_METRES and abs(y) <= MAX_BALL_METRES):
        ends = f"from {-field.half_length:g} to {field.half_length:g}"
        sides = f"from {-field.half_width:g} to {field.half_width:g}"
        raise UserError(f"The ball cannot be at {x:g} {y:g}. The field runs {ends} and {sides}.")
    return Point(x, y)
