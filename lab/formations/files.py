"""The files behind `eleven formation`."""

import re
from pathlib import Path

from basics.errors import UserError, printable
from basics.files import read_text, write_atomically
from soccer.geometry import Point
from strategy.formations.formation import Formation, load_formation
from strategy.formations.formation_file import write_formation
from strategy.formations.helios import import_helios

MAX_BALL_METRES = 1e6

_HELIOS_START = re.compile(r'^[ \t]*(formation[ \t]+\w|"?method"?[,;\t])|"method"\s*:', re.IGNORECASE | re.MULTILINE)


def convert(source: Path, output: Path) -> int:
    """Write the HELIOS formation `source` as YAML, and tell how many samples it has."""
    file = import_helios(source)
    if output.exists() and output.samefile(source):
        raise UserError(f"{output} is the file to be imported. Give -o another name.")
    comment = f"Imported from {printable(source.name)}.\nMetres; our goal is at x = -15 and y points left."
    write_atomically(output, write_formation(file, comment))
    return len(file.samples)


def open_formation(path: Path) -> Formation:
    """From our YAML, or from any HELIOS format."""
    return Formation.of(import_helios(path)) if _HELIOS_START.search(read_text(path)) else load_formation(path)


def ball_at(x: float, y: float) -> Point:
    if not (abs(x) <= MAX_BALL_METRES and abs(y) <= MAX_BALL_METRES):
        raise UserError(f"The ball cannot be at {x:g} {y:g}. The field runs from -15 to 15 and from -10 to 10.")
    return Point(x, y)
