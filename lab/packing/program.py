"""Copies Eleven itself into a pack: its scripts, source code, shipped files and compiled kernels."""

import py_compile
import shutil
from pathlib import Path

from basics.kernel_cache import BESIDE_INSTALL
from basics.pack_layout import PROGRAM
from basics.shipped import ROOT, SHIPPED_CONFIG
from lab.packing.survey import IMPORT_ROOT, Survey
from lab.packing.team_files import copy_file

SCRIPTS = ("start.sh", "start_penalty.sh", "kill.sh")
PLAYING_PACKAGES = ("team", "agents", "strategy", "comms", "soccer", "basics")
OUR_PACKAGES = ("eleven", "lab", "arena", *PLAYING_PACKAGES)

_SHARED_BY_SCRIPTS = "team/tournament.sh"
_LEFT_OUT = shutil.ignore_patterns("__pycache__", ".*", "_packages", "page")  # `page` is the inspector's


def copy_program(survey: Survey, pack: Path) -> None:
    """Copy the scripts, and all of Eleven's source and shipped files.

    They are small. A tactic may import any module, and a setting that is changed in the pack may need another network.
    """
    for script in (*SCRIPTS, _SHARED_BY_SCRIPTS):
        copy_file(ROOT / script, pack / script)
    for script in SCRIPTS:
        (pack / script).chmod(0o755)
    for package in OUR_PACKAGES:
        _copy_folder(_package_folder(package), pack)
    _copy_folder(SHIPPED_CONFIG, pack)
    for file in ROOT.glob("__init__.py"):  # only an installed wheel has it
        copy_file(file, _place_of(file, pack))
    for file in our_imported_files(survey):
        _write_bytecode(file, pack)


def copy_kernels(survey: Survey, pack: Path) -> None:
    """Copy the machine code of every kernel that the team's warm-up has called, into the pack's own cache."""
    for file in survey.kernel_files:
        copy_file(file, _place_of(BESIDE_INSTALL, pack) / file.parent.name / file.name)


def our_imported_files(survey: Survey) -> list[Path]:
    """Return the source files of Eleven that a playing team imports."""
    folders = set(map(_package_folder, OUR_PACKAGES))
    files = {Path(file).resolve() for file in survey.modules.values() if file}
    return sorted(file for file in files if not folders.isdisjoint(file.parents))


def _write_bytecode(ours: Path, pack: Path) -> None:
    """Compile the pack's copy of a module now. A read-only team would otherwise do it at every start."""
    by_hash = py_compile.PycInvalidationMode.CHECKED_HASH  # not by the file's time, which changes when it is copied
    name = str(ours.relative_to(IMPORT_ROOT))
    py_compile.compile(str(_place_of(ours, pack)), dfile=name, doraise=True, optimize=0, invalidation_mode=by_hash)


def _package_folder(package: str) -> Path:
    return (IMPORT_ROOT if package == "eleven" else ROOT) / package


def _copy_folder(folder: Path, pack: Path) -> None:
    shutil.copytree(folder, _place_of(folder, pack), ignore=_LEFT_OUT, copy_function=shutil.copyfile)
    for copied in (_place_of(folder, pack), *_place_of(folder, pack).rglob("*/")):
        copied.chmod(0o755)  # the install may be read-only


def _place_of(ours: Path, pack: Path) -> Path:
    """Return where one of Eleven's files or folders goes in the pack."""
    return pack / PROGRAM / ours.relative_to(IMPORT_ROOT)
