"""Finds drills by their names, and reads and checks their files."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from basics.documents import MAX_BYTES, error_at, load_document, parse_document
from basics.errors import UserError, printable, warn
from basics.files import read_text
from lab.drills.checks import problems, surprises
from lab.drills.drill_file import DrillFile
from lab.matches.teams import SHIPPED
from soccer.competition import Competition
from soccer.competitions import COMPETITIONS
from team.settings.reading import file_model


class Drill(NamedTuple):
    name: str
    file: DrillFile
    warnings: tuple[str, ...]  # of what will not be where the file puts it


def load_drill(path: Path, competition: Competition) -> Drill:
    return parse_drill(read_text(path, MAX_BYTES), path, competition)


def parse_drill(text: str, path: Path, competition: Competition) -> Drill:
    """Return the drill in `text`, which was read from `path`. Raise UserError if it cannot be played."""
    file = parse_document(text, DrillFile, str(path))
    if problem := next(problems(file, competition), None):
        raise error_at(text, str(path), *problem)
    warnings = tuple(str(error_at(text, str(path), *surprise)) for surprise in surprises(file, competition))
    return Drill(path.stem, file, warnings)


def find_drills(names: Sequence[str], competition: Competition) -> dict[str, DrillFile]:
    """Load drills, and print their warnings.

    Each name is a file, a folder, the name of a shipped drill, or `shipped` for all of those.
    """
    folder = file_model(competition.name).SHIPPED / "drills"
    shipped = {path.stem: path for path in sorted(folder.glob("*.yaml"))} | {SHIPPED: folder}
    drills: dict[str, DrillFile] = {}
    for name in names:
        path = Path(name) if Path(name).exists() else shipped.get(name.lower())
        if path is None:
            raise UserError(f"There is no drill {printable(name)}. The shipped ones: {', '.join(shipped)}.")
        for file in _files_at(path):
            drill = load_drill(file, competition)
            if drills.setdefault(drill.name, drill.file) != drill.file:
                raise UserError(f"Two drills are named {printable(drill.name)}. Rename one of the files.")
            for warning in drill.warnings:
                warn(warning)
    return drills


def platform_named_by(names: Sequence[str]) -> str | None:
    """Return the first platform that one of these drill files names. A shipped drill's name suits every platform."""
    files = (file for name in names if Path(name).exists() for file in _files_at(Path(name)))
    platforms = (load_document(file, DrillFile).platform for file in files)
    return next((platform for platform in platforms if platform in COMPETITIONS), None)


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(each for each in path.iterdir() if each.suffix in (".yaml", ".yml"))
    if not files:
        raise UserError(f"There are no drills (.yaml files) in {path}.")
    return files
