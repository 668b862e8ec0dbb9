"""Copies a team's own files into its pack, so that they still find each other."""

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from basics.errors import UserError
from basics.files import read_text
from basics.shipped import SHIPPED_CONFIG
from lab.packing.survey import Survey


def copy_team_files(survey: Survey, included: Sequence[Path], target: Path) -> Path:
    """Copy the files below `target`, in the places that they have among each other. Returns the new team.yaml."""
    files = [*_own_files(survey), *_data_files(survey), *included]
    root = Path(os.path.commonpath([_normalised(file).parent for file in files]))
    for file in files:
        copy_file(file, target / _normalised(file).relative_to(root))
    team_file = target / survey.team_file.relative_to(root)
    _make_names_relative(team_file, survey)
    return team_file


def list_included(paths: Sequence[Path]) -> list[Path]:
    """Return the files that `--include` names, with those in its folders."""
    files = []
    for given in paths:
        path = given.parent.resolve() / given.name
        if not path.exists():
            raise UserError(f"--include names {given}, which does not exist.")
        files += [file for file in path.rglob("*") if _is_data(file)] if path.is_dir() else [path]
    return files


def check_nothing_is_outside(copy: Survey, original: Survey, target: Path) -> None:
    """Raise UserError if the team that was copied to `target` still reads one of the original's files."""
    still_opened = [file for file in _data_files(original) if file in copy.opened_files]
    for file in (*copy.files, *still_opened):
        if not _normalised(file).is_relative_to(target) and not _is_shipped(file):
            raise _named_by_whole_path(file)


def copy_file(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)  # without its mode: the original may be read-only, or private


def _own_files(survey: Survey) -> Iterator[Path]:
    """Yield the configuration's files, except the shipped ones that Eleven uses because team.yaml names no other."""
    own_places = [survey.team_file.parent, *map(Path, _written_absolute_names(survey))]
    for file in survey.files:
        if not _is_shipped(file) or any(file.is_relative_to(place) for place in own_places):
            yield file


def _data_files(survey: Survey) -> list[Path]:
    """Return the files in the team's folder that the tactic opens as it loads."""
    folder = survey.team_file.parent
    modules = set(survey.modules.values())
    return [
        file
        for file in survey.opened_files
        if file.is_relative_to(folder) and _is_data(file) and str(file) not in modules
        if "site-packages" not in file.parts  # a virtual environment may be in that folder
    ]


def _written_absolute_names(survey: Survey) -> list[str]:
    """Return the whole paths that the user wrote in team.yaml, and not those that Eleven filled in as defaults."""
    text = read_text(survey.team_file)
    return [name for name in survey.absolute_names if name in text]


def _make_names_relative(team_file: Path, survey: Survey) -> None:
    """Rewrite the whole paths in the copied team.yaml as relative ones, which still hold on another machine."""
    if names := sorted(_written_absolute_names(survey), key=len, reverse=True):
        folder = survey.team_file.parent
        pattern = "|".join(map(re.escape, names))
        text = re.sub(pattern, lambda name: os.path.relpath(name[0], folder), read_text(team_file))
        team_file.write_text(text, encoding="utf-8")


def _named_by_whole_path(file: Path) -> UserError:
    return UserError(
        f"The team reads {file} by its whole path, which will not exist on another machine.\n"
        "Name it relative to the file that uses it. In a tactic, start from `Path(__file__).parent`."
    )


def _is_shipped(file: Path) -> bool:
    return file.is_relative_to(SHIPPED_CONFIG)


def _is_data(file: Path) -> bool:
    return file.is_file() and "__pycache__" not in file.parts


def _normalised(file: Path) -> Path:
    """Return the path without any `..`. Symbolic links stay, since the names in the files lead through them."""
    return Path(os.path.normpath(file))
