"""Works out which of the installed libraries a packed team needs, from the `Survey` of what it loaded.

Two kinds of name meet here. A distribution is what pip installs, such as `ruamel.yaml` or `PyYAML`. A top-level module
is what `import` starts from, such as `ruamel` or `yaml`.
"""

import ast
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from basics.shipped import ROOT
from lab.packing.program import OUR_PACKAGES, PLAYING_PACKAGES, our_imported_files
from lab.packing.survey import Survey

_REPLACED = {"scipy"}  # it is 140 MB and only triangulates formations, so a pack holds the triangles instead
_KNOWN_TO_BUNDLER = {"numba", "numpy", "llvmlite"}  # PyInstaller has lists of their parts
_LARGE_AND_UNUSED = {"tkinter", "pydoc_data", "readline", "test"}  # of the standard library; others may mention them


class Libraries(NamedTuple):
    """What the bundler, PyInstaller, is told to take and to leave out."""

    imports: list[str]  # statements, from which the bundler finds the modules
    whole_packages: list[str]  # the tactic's own libraries, which may import their parts in ways that cannot be seen
    excluded: list[str]  # top-level modules that libraries import only if they happen to be installed
    versions: dict[str, str]  # of the distributions that are needed
    unversioned: list[Path]  # the files of libraries that can change without a new version


def needed_libraries(survey: Survey) -> Libraries:
    """Return the libraries that Eleven needs to play this team, and those that its tactic imports.

    A library that Eleven imports only for some configurations, like onnxruntime, counts if this one imported it.
    """
    imported = {name.partition(".")[0] for name in survey.modules}
    # The top-level modules, other than Eleven's own, that each of the two may import.
    our_modules = (imported | sys.stdlib_module_names) - _REPLACED - set(OUR_PACKAGES)
    tactic_modules = {name for name in survey.tactic_libraries - set(OUR_PACKAGES) if find_spec(name)}
    our_imports = _imports_from(our_modules, _our_sources(survey))
    tactic_imports = _imports_from(tactic_modules, survey.tactic_sources)

    # The distributions behind those modules.
    installed = _distributions_by_module()
    our_versions = _with_requirements(name for module in our_imports.values() for name in installed.get(module, ()))
    tactic_versions = _with_requirements(name for module in tactic_modules for name in installed.get(module, ()))
    versions = our_versions | tactic_versions

    # What the bundler must take whole, and what it must leave out.
    tactic_libraries = sorted(tactic_modules - sys.stdlib_module_names)
    only_for_tactic = [module for module in tactic_libraries if installed.get(module, set()).isdisjoint(our_versions)]
    unneeded = {module for module, distributions in installed.items() if distributions.isdisjoint(versions)}
    excluded = (unneeded - sys.stdlib_module_names) | _LARGE_AND_UNUSED | set(OUR_PACKAGES)
    modules = tactic_modules | _loaded_parts(survey, set(installed) - excluded - _KNOWN_TO_BUNDLER)
    return Libraries(
        imports=sorted({*our_imports, *tactic_imports, *(f"import {module}" for module in modules)}),
        whole_packages=only_for_tactic,
        excluded=sorted(module for module in excluded - tactic_modules if module.isidentifier()),
        versions=dict(sorted(versions.items())),
        unversioned=[file for module in only_for_tactic for file in _files_outside_site_packages(module)],
    )


def _loaded_parts(survey: Survey, libraries: set[str]) -> set[str]:
    """Return the modules of `libraries` that the team loaded. The bundler cannot see those that are imported lazily."""
    loaded = [name for name, file in survey.modules.items() if file]
    parts = [name for name in loaded if all(word.isidentifier() for word in name.split("."))]
    return {name for name in parts if name.partition(".")[0] in libraries}


def _distributions_by_module() -> dict[str, set[str]]:
    """Return the installed distributions that provide each top-level module."""
    return {module: set(map(canonicalize_name, names)) for module, names in metadata.packages_distributions().items()}


def _our_sources(survey: Survey) -> Iterator[str]:
    """Yield the text of each of Eleven's modules that a playing team has imported, or may import later."""
    playing = {file for package in PLAYING_PACKAGES for file in (ROOT / package).rglob("*.py")}
    return (file.read_text(encoding="utf-8") for file in {*playing, *our_imported_files(survey)})


def _imports_from(libraries: set[str], sources: Iterable[str]) -> dict[str, str]:
    """Return the statements in `sources` that import from one of `libraries`, each mapped to that library."""
    statements = {}
    for source in sources:
        for module, statement in _imports_in(source):
            if (top := module.partition(".")[0]) in libraries and top != "__future__":
                statements[statement] = top
    return statements


def _imports_in(source: str) -> Iterator[tuple[str, str]]:
    """Yield each module that `source` imports, even inside a function, with a statement that imports it."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, f"import {alias.name}") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            yield node.module, f"import {node.module}"
            for alias in node.names:
                # Only a submodule matters to the bundler. Any other name would only make it build anew.
                if alias.name.islower() and _is_package(node.module):
                    yield node.module, f"from {node.module} import {alias.name}"


def _is_package(module: str) -> bool:
    """Say whether `module` may have submodules. A dotted name counts as yes, since looking it up would run code."""
    spec = None if "." in module else find_spec(module)
    return spec is None or spec.submodule_search_locations is not None


def _with_requirements(distributions: Iterable[str]) -> dict[str, str]:
    """Return the versions of these distributions, and of all that they require in turn."""
    versions: dict[str, str] = {}
    waiting = [(name, "") for name in distributions]  # pairs of a distribution and one of its extras, or none
    seen = set()
    while waiting:
        name, extra = waiting.pop()
        name = canonicalize_name(name)
        if (name, extra) in seen or name == "eleven":
            continue
        seen.add((name, extra))
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
            for required in map(Requirement, metadata.requires(name) or ()):
                if required.marker is None or required.marker.evaluate({"extra": extra}):
                    waiting += [(required.name, each) for each in ("", *required.extras)]
    return versions


def _files_outside_site_packages(top: str) -> list[Path]:
    """Return the files of a library that is on PYTHONPATH, or installed as editable. Any other library gives none."""
    spec = find_spec(top)
    if spec is None:
        return []
    files = [Path(spec.origin)] if spec.origin else []
    files += [file for folder in spec.submodule_search_locations or () for file in sorted(Path(folder).rglob("*"))]
    return [file for file in files if file.is_file() and not {"site-packages", "__pycache__"} & set(file.parts)]
