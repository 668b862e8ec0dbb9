"""Running a tactic's modules as a private copy, which shares no variable with any other player's.

Each copy is a package with a name of its own in `sys.modules`, such as `eleven_user_3f2a9c01d4e7`. Its modules get
their own `__import__`, which turns `import corner` into an import of `eleven_user_3f2a9c01d4e7.corner`. That holds
whenever the statement runs, also inside a method. Nobody else sees these modules under their plain names, so a
tactic's `strategy.py` or `random.py` cannot disturb Eleven or a library.
"""

import builtins
import importlib
import secrets
import sys
import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any, TypeAlias

from agents.tactic.modules import FOLDER, ModuleFile, added_source_folders, dotted, is_known_library
from basics.user_code import USER_MODULE_PREFIX

FindModule: TypeAlias = Callable[[str], ModuleFile | None]  # by the dotted name within the tactic's folder

_COPY_PREFIX = f"{USER_MODULE_PREFIX}copy_"


class PrivateCopy:
    """One copy of a tactic's modules. They can be imported for as long as this object is kept."""

    def __init__(self, find: FindModule) -> None:
        self._importer = _Importer(find)
        _FINDER.add(self._importer, owner=self)

    def load(self, name: str) -> ModuleType:
        """Import one of the tactic's modules, and pass on whatever that raises."""
        return self._importer.import_own(name)


def remove_added_folders(path_before: list[str]) -> None:
    """Undo a tactic's `sys.path.insert`, through which other teams and Eleven itself would find its modules."""
    added = added_source_folders(path_before)
    sys.path[:] = [entry for entry in sys.path if entry not in added]


class _Importer:
    """The loader of one copy's modules, and the `__import__` that they use."""

    def __init__(self, find: FindModule) -> None:
        self.package = f"{_COPY_PREFIX}{secrets.token_hex(6)}"
        self._find = find
        self._builtins = vars(builtins) | {"__import__": self._import_statement}
        self._importlib = ModuleType("importlib")
        vars(self._importlib).update(
            __getattr__=lambda name: getattr(importlib, name),
            __import__=self._import_statement,
            import_module=self._import_module,
        )

    def import_own(self, name: str) -> ModuleType:
        return importlib.import_module(dotted(self.package, name))

    def spec(self, full_name: str) -> ModuleSpec:
        """Describe a module for Python's import system. It is never looked for on the disk, which may have changed."""
        name = full_name.partition(".")[2]
        file = self._find(name)
        if file is None:
            raise ModuleNotFoundError(f"No module named {name!r}", name=full_name)
        spec = ModuleSpec(full_name, self, origin=str(file.path), loader_state=file)  # type: ignore[arg-type]
        spec.has_location = file.text is not None
        spec.submodule_search_locations = [str(file.folder)] if file.is_package else None
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make an ordinary module."""

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        vars(module)["__builtins__"] = self._builtins
        exec(_compiled(module.__spec__.loader_state), vars(module))

    def _import_statement(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """Stand in for `__import__`. A relative import needs no help, since it starts from the copy's package."""
        importing_module = (globals or {}).get("__name__", "")
        if level == 0 and self._is_own(name, fromlist or (), importing_module):
            module = builtins.__import__(dotted(self.package, name), fromlist=fromlist or ())
            return module if fromlist else self.import_own(name.partition(".")[0])
        module = builtins.__import__(name, globals, locals, fromlist or (), level)
        return self._importlib if module is importlib else module

    def _import_module(self, name: str, package: str | None = None) -> ModuleType:
        """Stand in for `importlib.import_module`, which would not ask `__import__`."""
        if not name.startswith("."):
            return self.import_own(name) if self._is_own(name) else importlib.import_module(name)
        if package and self._is_own(package):
            package = dotted(self.package, package)
        return importlib.import_module(name, package)

    def _is_own(self, name: str, members: Sequence[str] = (), importing_module: str = "") -> bool:
        """Tell whether `import name`, or `from name import members`, means one of the tactic's modules.

        As for a script, they go before libraries. But a `random.py` that imports `random` means the library, and so
        does `import soccer.nao` beside a `soccer.py`.
        """
        top_name = name.partition(".")[0]
        if top_name == FOLDER or top_name in sys.builtin_module_names or self._find(top_name) is None:
            return False
        if dotted(self.package, name) == importing_module and is_known_library(name):
            module = self._find(name)
            return module is not None and module.is_package
        files = map(self._find, [name, *(dotted(name, member) for member in members)])
        return any(file and file.text is not None for file in files) or not _is_installed(top_name)


class _Finder:
    """The entry in `sys.meta_path` through which Python finds the modules of every copy."""

    def __init__(self) -> None:
        self._copies: dict[str, tuple[_Importer, weakref.ref[PrivateCopy]]] = {}  # by the name of their package

    def add(self, importer: _Importer, owner: PrivateCopy) -> None:
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        self._forget_unused_copies()
        self._copies[importer.package] = importer, weakref.ref(owner)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_COPY_PREFIX):
            return None
        if copy := self._copies.get(name.partition(".")[0]):
            return copy[0].spec(name)
        # numba's disk cache imports the module in which a function was first compiled, and an empty one will do.
        return ModuleSpec(name, None, is_package=True)

    def _forget_unused_copies(self) -> None:
        """Unload the copies whose owners have gone.

        A long run of drills makes thousands of copies, which `sys.modules` would keep for ever.
        """
        unused = {package for package, (_, owner) in list(self._copies.items()) if owner() is None}
        if not unused:
            return
        for package in unused:
            self._copies.pop(package, None)
        for name in list(sys.modules):
            if name.startswith(_COPY_PREFIX) and name.partition(".")[0] in unused:
                sys.modules.pop(name, None)


_FINDER = _Finder()


@lru_cache(maxsize=1024)
def _compiled(file: ModuleFile) -> CodeType:
    """Compile a module. Code objects never change, so all copies can share them."""
    return compile(file.text or "", file.path, "exec", dont_inherit=True)


def _is_installed(top_name: str) -> bool:
    """Tell whether Python has a module of this name that is more than a bare folder."""
    if is_known_library(top_name):
        return True
    specs = (finder.find_spec(top_name, None) for finder in sys.meta_path)
    spec = next(filter(None, specs), None)
    return spec is not None and spec.origin is not None
