"""Loads a team and its kernels in a process of its own, to see which files, modules and machine code it uses.

The process compiles for one level of processor, which numba can only be told before it is imported.
"""

import importlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, cast

from basics.errors import UserError
from basics.pack_layout import Triangulation
from basics.processors import compiler_settings

IMPORT_ROOT = Path(__file__).resolve().parents[__name__.count(".")]  # the folder that holds the package `eleven`

_STDERR = 2  # standard error's file descriptor
_START = f"import sys; sys.path.insert(0, sys.argv[1]); import eleven; from {__name__} import main; main()"


class Survey(NamedTuple):
    """What a team used while it was loaded and warmed up."""

    team_file: Path
    team_name: str
    team_size: int
    platform: str
    default_port: int
    files: list[Path]  # team.yaml, the files that it names, and the tactic's modules and networks
    opened_files: list[Path]  # whatever else was read while the configuration and its tactic loaded
    absolute_names: list[str]  # of the files that team.yaml names by their whole path
    tactic_sources: list[str]  # the text of each of its modules
    tactic_libraries: frozenset[str]  # the top-level modules that the tactic imports from elsewhere
    modules: dict[str, str | None]  # the file of each module that was imported
    kernel_files: list[Path]  # the machine code in Eleven's cache
    fingerprints: dict[str, str]  # under which the cache keeps each kernel, by the kernel's full name
    triangulations: list[Triangulation]  # one for each formation


def survey_team(config: Path, platform: str | None, level: str) -> Survey:
    """Load the team of `config`, and compile its kernels for `level` unless they are cached. Raises UserError."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= compiler_settings(level)
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        answer = Path(folder, "survey")
        command = [sys.executable, "-P", "-c", _START, str(IMPORT_ROOT), str(config.absolute()), platform or ""]
        # In an empty folder, since a packed team starts from any. What a tactic prints is not the command's output.
        ended = subprocess.run([*command, str(answer)], cwd=folder, env=environment, stdout=_STDERR, check=False)
        if not answer.exists():
            raise UserError(f"The process that loaded {config} ended with status {ended.returncode}.")
        result = pickle.loads(answer.read_bytes())
    if isinstance(result, str):
        raise UserError(result)
    return cast(Survey, result)


def main() -> None:
    """Run in the other process. Write a pickled Survey to the answer's file, or else the error's message."""
    config, platform, answer = sys.argv[2:]
    result: Survey | str
    try:
        result = _survey(Path(config), platform or None)
    except UserError as error:
        result = str(error)
    except KeyboardInterrupt:
        return
    Path(answer).write_bytes(pickle.dumps(result))


def _survey(path: Path, platform: str | None) -> Survey:
    from basics import kernel_cache
    from team import launch  # noqa: F401 (with all that a playing team imports)
    from team.processes.warming import warm_team
    from team.settings.config import load_config

    importlib.import_module("eleven.packed")
    importlib.import_module("eleven.commands.start")
    with _noting_opened_files() as opened:
        config = load_config(path.resolve() if path.is_dir() else path.parent.resolve() / path.name, platform=platform)
    warm_team(config)
    tactics = config.player(1).tactics
    return Survey(
        team_file=config.path,
        team_name=config.name,
        team_size=config.competition.team_size,
        platform=config.competition.name,
        default_port=config.platform.default_port,
        files=[file for file in config.files() if file.is_file()],
        opened_files=sorted(file for file in opened if file.is_file()),
        absolute_names=[name for name in config.file.named_files().values() if Path(name).is_absolute()],
        tactic_sources=list(tactics.tactic.texts.values()) if tactics.tactic else [],
        tactic_libraries=tactics.tactic.libraries if tactics.tactic else frozenset(),
        modules={name: getattr(module, "__dict__", {}).get("__file__") for name, module in list(sys.modules.items())},
        kernel_files=sorted(kernel_cache.files_in_use),
        fingerprints=dict(kernel_cache.fingerprints_in_use),
        triangulations=[
            Triangulation(formation.balls.tolist(), formation.triangles.tolist())
            for formation in tactics.formations.values()
        ],
    )


@contextmanager
def _noting_opened_files() -> Iterator[set[Path]]:
    """Yield a set that collects every file which this process opens for reading within the block."""
    opened: set[Path] = set()
    noting = True

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if noting and event == "open":
            name, _, flags = arguments
            if not isinstance(name, int) and flags & os.O_ACCMODE == os.O_RDONLY:
                opened.add(Path(os.fsdecode(name)).absolute())

    sys.addaudithook(note)  # it cannot be removed again
    try:
        yield opened
    finally:
        noting = False
