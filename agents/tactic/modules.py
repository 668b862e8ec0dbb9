"""Finding and reading the Python files that make up a tactic.

They are the file that team.yaml names, and whatever that imports from its own folder, directly or not. Other files in
the folder, such as tests or another tactic, are no part of it.
"""

import ast
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

from basics.documents import MAX_BYTES
from basics.errors import UserError
from basics.files import read_text

MAX_MODULES = 500
FOLDER = ""  # the name of the tactic's folder as a package, which `from . import corner` starts from

_INIT = "__init__.py"
_MAX_FOLDERS_SEARCHED = 500
_ELEVENS_PACKAGES = frozenset({"eleven", "lab", "team", "agents", "strategy", "arena", "comms", "soccer", "basics"})
# Code that uses one of these works out what to import as it runs, so it may need any module of the folder.
_COMPUTED_IMPORTS = frozenset({"import_module", "__import__", "iter_modules", "spec_from_file_location", "run_path"})


class ModuleFile(NamedTuple):
    path: Path
    text: str | None  # None for a folder without an `__init__.py`, whose `path` is then the folder itself
    is_package: bool

    @property
    def folder(self) -> Path:
        return self.path if self.text is None else self.path.parent


def main_module_name(path: Path) -> str:
    """Return the name under which the tactic's other modules can import its main file."""
    return FOLDER if path.name == _INIT else path.stem.replace(".", "_")


def is_known_library(name: str) -> bool:
    """Tell whether `name` is a top-level module of Eleven or of the standard library."""
    return name in _ELEVENS_PACKAGES or name in sys.stdlib_module_names


class ModuleReader:
    """Reads a tactic's modules from the disk as they are asked for, each of them once.

    Folders that the tactic adds to `sys.path` while this reader exists are searched too, after the tactic's own.
    """

    def __init__(self, path: Path) -> None:
        self.modules: dict[str, ModuleFile] = {}  # by dotted name, such as "plays.corner"
        self.libraries: set[str] = set()  # the top-level modules that the tactic imports from elsewhere
        self.absent: list[Path] = []  # files that an import would have used if they existed
        self._folder = path.parent
        self._path_before = list(sys.path)
        self._not_found: set[tuple[str, Path]] = set()
        self.modules[FOLDER] = ModuleFile(path.parent, None, is_package=True)
        self.modules[main_module_name(path)] = ModuleFile(path, read_text(path, MAX_BYTES), path.name == _INIT)
        self._read_init_if_used(self.modules[main_module_name(path)])

    def find(self, name: str) -> ModuleFile | None:
        """Return the tactic's module of this dotted name, if it has one. Raises UserError if that cannot be read."""
        if name in self.modules:
            return self.modules[name]
        package_name, _, last_name = name.rpartition(".")
        for folder in self._folders_of(package_name):
            if module := self._read(folder, last_name):
                self._add(name, module)
                return module
        return None

    def read_the_rest(self) -> None:
        """Read the modules that loading has not needed, such as those that a method imports when it is called."""
        followed: set[str] = set()
        while waiting := sorted(self.modules.keys() - followed):
            for name in waiting:
                followed.add(name)
                self._follow_imports(name)

    def _add(self, name: str, module: ModuleFile) -> None:
        if len(self.modules) > MAX_MODULES:
            raise UserError(f"The tactic in {self._folder} has more modules than the limit of {MAX_MODULES}.")
        self.modules[name] = module
        self._read_init_if_used(module)

    def _read_init_if_used(self, module: ModuleFile) -> None:
        """Read the `__init__.py` beside the tactic, but only if `from . import NAME` needs a name from there."""
        init = self._folder / _INIT
        if self.modules[FOLDER].text is not None or module.folder != self._folder or not init.is_file():
            return
        statements = (node for node in _syntax_nodes(module) if isinstance(node, ast.ImportFrom))
        names = [each.name for node in statements if node.level == 1 and not node.module for each in node.names]
        if not all(self._read(self._folder, name) for name in names):
            self.modules[FOLDER] = ModuleFile(init, read_text(init, MAX_BYTES), is_package=True)

    def _folders_of(self, package_name: str) -> list[Path]:
        """Return the folders in which the modules of a package lie."""
        if package_name == FOLDER:
            return [self._folder, *map(_absolute, added_source_folders(self._path_before))]
        package = self.find(package_name)
        return [package.folder] if package and package.is_package else []

    def _read(self, folder: Path, name: str) -> ModuleFile | None:
        """Return the module of that name in `folder`, or None if the tactic has none.

        As in Python, a package goes before a module, and a module before a folder without an `__init__.py`.
        """
        if not name or os.sep in name or (name, folder) in self._not_found or _is_eleven_itself(folder, name):
            return None
        init, file = folder / name / _INIT, folder / f"{name}.py"
        if init.is_file():
            return None if _has_compiled_modules(init.parent) else ModuleFile(init, read_text(init, MAX_BYTES), True)
        if file.is_file():
            return ModuleFile(file, read_text(file, MAX_BYTES), is_package=False)
        if next(python_files(folder / name), None):
            return ModuleFile(folder / name, None, is_package=True)
        self._not_found.add((name, folder))
        self.absent += [file, init]
        return None

    def _follow_imports(self, name: str) -> None:
        module = self.modules[name]
        package = name if module.is_package else name.rpartition(".")[0]
        for node in _syntax_nodes(module):
            if isinstance(node, ast.Import):
                for each in node.names:
                    self._follow_plain_import(each.name)
            elif isinstance(node, ast.ImportFrom):
                self._follow_from_import(node, package)
            elif _may_compute_an_import(node):
                self._read_package(FOLDER)

    def _follow_plain_import(self, name: str) -> None:
        if not self.find(name):
            self.libraries.add(name.partition(".")[0])

    def _follow_from_import(self, statement: ast.ImportFrom, package: str) -> None:
        origin = statement.module or ""
        if statement.level:
            parents = package.split(".") if package else []
            origin = dotted(*parents[: len(parents) + 1 - statement.level], origin)
            self.find(origin)
        else:
            self._follow_plain_import(origin)
        for each in statement.names:
            if each.name != "*":
                self.find(dotted(origin, each.name))
            elif origin != FOLDER:  # its `__all__` may name modules
                self._read_package(origin)

    def _read_package(self, name: str) -> None:
        for folder in self._folders_of(name):
            for path in python_files(folder):
                parts = path.relative_to(folder).with_suffix("").parts
                self.find(dotted(name, *(part for part in parts if part != "__init__")))


def dotted(*names: str) -> str:
    """Join the names of packages and modules, leaving out empty ones."""
    return ".".join(filter(None, names))


def added_source_folders(path_before: list[str]) -> list[str]:
    """Return the entries that are new in `sys.path`, except for folders of installed or compiled libraries."""
    return [entry for entry in sys.path if entry not in path_before and not _has_libraries(_absolute(entry))]


def python_files(folder: Path) -> Iterator[Path]:
    """Yield the Python files that could be imported from `folder`. A very large tree is searched only in part."""
    for _, (parent, folders, files) in zip(range(_MAX_FOLDERS_SEARCHED), os.walk(folder), strict=False):
        here = Path(parent)
        folders[:] = sorted(name for name in folders if _may_be_a_package(here, name))
        yield from (here / name for name in sorted(files) if name.endswith(".py") and name.count(".") == 1)


def _may_be_a_package(parent: Path, name: str) -> bool:
    is_virtual_environment = os.path.exists(parent / name / "pyvenv.cfg")  # noqa: PTH110 (never raises)
    return name.isidentifier() and not is_virtual_environment and not _is_eleven_itself(parent, name)


def _is_eleven_itself(folder: Path, name: str) -> bool:
    """Return whether `name` is one of Eleven's own packages. A tactic may lie beside them, at the top of a checkout."""
    return name == "eleven" or (name in _ELEVENS_PACKAGES and (folder / "eleven" / "api.py").is_file())


def _has_libraries(folder: Path) -> bool:
    if folder.is_file() or {"site-packages", "dist-packages"} & set(folder.parts):  # a file is a zip archive
        return True
    return any(folder.glob("*.dist-info")) or _has_compiled_modules(folder)


def _has_compiled_modules(folder: Path) -> bool:
    """Return whether a package has a compiled module.

    Python can load such a module only once, so no player can have a copy of its own.
    """
    return any(path.name.endswith(tuple(EXTENSION_SUFFIXES)) for path in folder.glob("*"))


def _absolute(entry: str) -> Path:
    return Path(os.path.abspath(entry))  # noqa: PTH100 (drops "..", and keeps symbolic links)


def _syntax_nodes(module: ModuleFile) -> list[ast.AST]:
    """Return the nodes of a module's syntax tree.

    A module with a syntax error has none. That error is reported when the module is imported.
    """
    with suppress(SyntaxError, RecursionError, MemoryError):
        return list(ast.walk(ast.parse(module.text or "")))
    return []


def _may_compute_an_import(node: ast.AST) -> bool:
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name):
            return name in _COMPUTED_IMPORTS
    return False
