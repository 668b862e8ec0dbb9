"""Which libraries a team needs, among all that are installed."""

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
_LARGE_AND_UNUSED = {"tkinter", "pydoc_data", "readline", "test"}  # of the standard library; others may mention them


class Libraries(NamedTuple):
    imports: list[str]  # statements, from which the bundler finds the modules
    whole_packages: list[str]  # the tactic's own libraries, which may import their parts in ways that cannot be seen
    excluded: list[str]  # top-level modules that libraries import only if they happen to be installed
    versions: dict[str, str]  # of the distributions that are needed
    unversioned: list[Path]  # the files of libraries that can change without a new version


def needed_libraries(survey: Survey) -> Libraries:
    """A library that Eleven imports only for some configurations, like onnxruntime, counts if this one did."""
    imported = {name.partition(".")[0] for name in survey.modules}
    for_playing = (imported | sys.stdlib_module_names) - _REPLACED - set(OUR_PACKAGES)
    for_tactic = {name for name in survey.tactic_libraries - set(OUR_PACKAGES) if find_spec(name)}
    ours = _imports_from(for_playing, _our_sources(survey))
    statements = ours | _imports_from(for_tactic, survey.tactic_sources)

    providers = metadata.packages_distributions()
    playing = _with_requirements(name for top in ours.values() for name in providers.get(top, ()))
    needed = playing | _with_requirements(name for top in for_tactic for name in providers.get(top, ()))
    unneeded = {top for top, names in providers.items() if needed.keys().isdisjoint(map(canonicalize_name, names))}
    tactics_own = {
        top
        for top in for_tactic - sys.stdlib_module_names
        if playing.keys().isdisjoint(map(canonicalize_name, providers.get(top, ())))
    }
    excluded = (unneeded - sys.stdlib_module_names) | _LARGE_AND_UNUSED | set(OUR_PACKAGES)
    return Libraries(
        imports=sorted({*statements, *(f"import {top}" for top in for_tactic)}),
        whole_packages=sorted(tactics_own),
        excluded=sorted(top for top in excluded - for_tactic if top.isidentifier()),
        versions=dict(sorted(needed.items())),
        unversioned=[file for top in sorted(tactics_own) for file in _files_outside_site_packages(top)],
    )


def _our_sources(survey: Survey) -> Iterator[str]:
    playing = {file for package in PLAYING_PACKAGES for file in (ROOT / package).rglob("*.py")}
    return (file.read_text(encoding="utf-8") for file in {*playing, *our_imported_files(survey)})


def _imports_from(libraries: set[str], sources: Iterable[str]) -> dict[str, str]:
    """The statements in `sources` that import from one of `libraries`, each with that library."""
    statements = {}
    for source in sources:
        for module, statement in _imports_in(source):
            if (top := module.partition(".")[0]) in libraries and top != "__future__":
                statements[statement] = top
    return statements


def _imports_in(source: str) -> Iterator[tuple[str, str]]:
    """Each module that `source` imports, with a statement that does the same. Those inside functions count too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, f"import {alias.name}") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            yield node.module, f"import {node.module}"
            for alias in node.names:
                # It may be a submodule. Leaving out the names that cannot be keeps the list the same for longer.
                if alias.name.islower() and _is_package(node.module):
                    yield node.module, f"from {node.module} import {alias.name}"


def _is_package(module: str) -> bool:
    """Only top-level modules can be looked up without being run, so all others are taken for packages."""
    spec = None if "." in module else find_spec(module)
    return spec is None or spec.submodule_search_locations is not None


def _with_requirements(distributions: Iterable[str]) -> dict[str, str]:
    """The versions of these distributions, and of all that they require in turn."""
    versions: dict[str, str] = {}
    waiting = [(name, "") for name in distributions]  # each with one of its extras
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
    """The files of a library that is on PYTHONPATH, or installed as editable."""
    spec = find_spec(top)
    if spec is None:
        return []
    files = [Path(spec.origin)] if spec.origin else []
    files += [file for folder in spec.submodule_search_locations or () for file in sorted(Path(folder).rglob("*"))]
    return [file for file in files if file.is_file() and not {"site-packages", "__pycache__"} & set(file.parts)]
