"""Reads and writes the files of `eleven formation`."""

import re
from pathlib import Path

from basics.documents import MAX_BYTES
from basics.errors import UserError, printable
from basics.files import read_text, write_atomically
from soccer.competition import Competition, Field
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from strategy.formations.formation import Formation
from strategy.formations.formation_file import parse_formation, write_formation
from strategy.formations.helios import import_helios, import_helios_roles, is_helios
from strategy.formations.helios.reading import TEAM_SIZE

MAX_BALL_METRES = 1e6


def convert(source: Path, output: Path, competition: Competition = SIMSPARK, roles: str | None = None) -> str:
    """Write the HELIOS formation `source` as YAML, and return a report for the user.

    `roles` is the text of `--roles`. Without it, the roles are chosen if the team is smaller than HELIOS's.
    """
    wanted = None if roles is None else _role_numbers(roles, competition.team_size)
    file, numbers = import_helios_roles(source, competition, wanted)
    if output.exists() and output.samefile(source):
        raise UserError(f"{output} is the file to be imported. Give -o another name.")

    listed = ",".join(map(str, numbers))
    keeps_all = numbers == list(range(1, TEAM_SIZE + 1))
    origin = f"Imported from {printable(source.name)}" + ("." if keeps_all else f", with its roles {listed}.")
    frame = f"Metres; our goal is at x = {-competition.field.half_length:g} and y points left."
    write_atomically(output, write_formation(file, f"{origin}\n{frame}"))

    report = f"Wrote {len(file.samples)} samples to {output}."
    if not keeps_all:
        report += f"\nIt keeps {', '.join(role.name for role in file.roles)}."
        report += f"\nTo keep the same roles in the team's other formations, import them with --roles {listed}."
    return report


def open_formation(path: Path, competition: Competition | None = None) -> tuple[Formation, Field]:
    """Read our YAML or any HELIOS format, and return the formation with the field that it is for.

    Without a `competition`, our YAML may be for either one, and a HELIOS file is scaled to SimSpark's field.
    """
    if is_helios(read_text(path)):
        file = import_helios(path, competition or SIMSPARK)
    else:
        file = parse_formation(read_text(path, MAX_BYTES), str(path), competition)
    assert file.competition is not None
    return Formation.of(file), file.competition.field


def ball_at(x: float, y: float, field: Field) -> Point:
    """Check the ball's position as the user typed it. It may lie off the field, but must be a sensible number."""
    if not (abs(x) <= MAX_BALL_METRES and abs(y) <= MAX_BALL_METRES):
        ends = f"from {-field.half_length:g} to {field.half_length:g}"
        sides = f"from {-field.half_width:g} to {field.half_width:g}"
        raise UserError(f"The ball cannot be at {x:g} {y:g}. The field runs {ends} and {sides}.")
    return Point(x, y)


def _role_numbers(text: str, team_size: int) -> list[int]:
    words = re.split(r"[,;\s]+", text.strip())
    known = [str(number) for number in range(1, TEAM_SIZE + 1)]
    if len(words) != team_size or len(set(words) & set(known)) != team_size:
        raise UserError(
            f"--roles takes {team_size} different numbers from 1 to {TEAM_SIZE}, with commas between them and the"
            f" goalkeeper's first, not '{printable(text, 60)}'. The size of the team follows --platform."
        )
    return [int(word) for word in words]
