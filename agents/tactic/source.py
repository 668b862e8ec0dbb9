"""A tactic's files, read and checked. It holds text and no code, so it can go to other processes and machines."""

import inspect
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from agents.neural.loading import AnyNetwork
from agents.skills.measured import Measured
from agents.skills.skill import Skill
from agents.tactic.base import Tactic
from agents.tactic.fields import SayField
from agents.tactic.guard import TimeIsUp, call_guarded
from agents.tactic.importer import PrivateCopy, remove_added_folders
from agents.tactic.misspellings import misspelt_members
from agents.tactic.modules import ModuleFile, ModuleReader, main_module_name
from agents.tactic.own_skills import is_skill, load_own_skills, tactic_of_skills
from basics.errors import UserError, printable
from basics.frozen import FrozenMap
from basics.user_code import name_failure, place_of_failure


class TacticInstance(NamedTuple):
    tactic: Tactic
    modules: PrivateCopy  # which must be kept for as long as the tactic's methods may import something


@dataclass(frozen=True)
class TacticSource:
    path: Path  # of the main file, which team.yaml names
    modules: Mapping[str, ModuleFile]  # by dotted name, the main file among them
    fields: Mapping[str, SayField]
    motions: Mapping[str, Path]  # for the platform to load
    networks: Mapping[str, AnyNetwork]  # by the skill's name in `Tactic.skills`
    skill_names: Mapping[str, str]  # what each of those skills is called in its signature
    replacements: Mapping[str, str]  # the names of the skills that replace one of the team's, by that part
    measured: Mapping[str, Measured]  # what those can do, by the part
    files: tuple[Path, ...]  # of all those modules, motions and networks
    libraries: frozenset[str]  # the top-level modules that it imports from elsewhere
    warnings: tuple[str, ...]
    absent_files: tuple[Path, ...] = field(compare=False)  # that one of its imports would use if they were created
    kind: type[Tactic] | None = None  # only in tests, which may give the class itself

    @property
    def text(self) -> str:
        """The source code of the main file."""
        return self.texts[str(self.path)]

    @cached_property
    def texts(self) -> Mapping[str, str]:
        """The source code by file name, the main file first."""
        return _texts(self.path, self.modules.values())

    def instance(self) -> TacticInstance:
        """Run the files anew, so that the instance shares no variable with any other. Raises UserError."""
        path_before = list(sys.path)
        try:
            return _make_instance(self.path, self.kind, self.modules, self.modules.get)
        finally:
            remove_added_folders(path_before)


def load_tactic(source: Path | type[Tactic], field_bits: int, platform: str = "simspark") -> TacticSource:
    """Read a tactic, and run it once to check it. A message has room for `field_bits` of its fields."""
    if isinstance(source, Path):
        path = source
        kind = None
        reader, instance = _read_and_run(path)
        modules, libraries, absent = reader.modules, reader.libraries, reader.absent
    else:
        path = Path(getattr(sys.modules[source.__module__], "__file__", source.__name__))
        kind = source
        modules, libraries, absent = {}, set(), []
        instance = _make_instance(path, kind, modules, modules.get)
    tactic = instance.tactic
    fields = _say_fields(tactic, field_bits, path)
    names = _declared(tactic, "motions", "a file's name", lambda each: isinstance(each, str | Path), path)
    motions = {name: path.parent / file for name, file in names.items()}
    skills = _declared(tactic, "skills", "a subclass of Skill with a `file` and a `signature`", is_skill, path)
    own = load_own_skills(skills, path, platform)
    network_files = [path.parent / skill.file for skill in skills.values()]
    module_files = sorted(module.path for module in modules.values() if module.text is not None)
    texts = {str(path): _source_of(kind)} if kind else _texts(path, modules.values())
    warnings = list(misspelt_members(type(tactic), Tactic, texts))
    for skill in skills.values():
        warnings += misspelt_members(skill, Skill, texts)
    return TacticSource(
        path=path,
        modules=FrozenMap(modules),
        fields=FrozenMap(fields),
        motions=FrozenMap(motions),
        networks=FrozenMap(own.networks),
        skill_names=FrozenMap({name: skill.signature.skill for name, skill in skills.items()}),
        replacements=FrozenMap(own.replacements),
        measured=FrozenMap(own.measured),
        files=(*module_files, *motions.values(), *network_files),
        libraries=frozenset(libraries),
        warnings=tuple(warnings),
        absent_files=tuple(absent),
        kind=kind,
    )


def _read_and_run(path: Path) -> tuple[ModuleReader, TacticInstance]:
    path_before = list(sys.path)
    reader = ModuleReader(path)
    try:
        instance = _make_instance(path, None, reader.modules, reader.find)
        reader.read_the_rest()
    finally:
        remove_added_folders(path_before)
    return reader, instance


def _make_instance(
    path: Path,
    kind: type[Tactic] | None,
    modules: Mapping[str, ModuleFile],
    find: Callable[[str], ModuleFile | None],
) -> TacticInstance:
    copy = PrivateCopy(find)

    def run() -> Tactic | None:
        named = kind or _tactic_in(copy.load(main_module_name(path)))
        return named() if isinstance(named, type) and issubclass(named, Tactic) else None

    try:
        tactic = call_guarded(run)
    except (KeyboardInterrupt, TimeIsUp):
        raise
    except BaseException as error:
        place = place_of_failure(error, _texts(path, modules.values())) or path
        raise UserError(f"{place}: {name_failure(error)}") from error
    if tactic is None:
        raise UserError(
            f"{path} must end with `TACTIC = YourClass`, which names a subclass of eleven.api.Tactic,"
            " or with `SKILL = YourClass` for a skill alone."
        )
    return TacticInstance(tactic, copy)


def _texts(main_file: Path, modules: Iterable[ModuleFile]) -> dict[str, str]:
    return {str(main_file): ""} | {str(module.path): module.text for module in modules if module.text is not None}


def _source_of(kind: type[Tactic]) -> str:
    """Return the text of the file that defines a class. One that was typed at a prompt has none."""
    with suppress(OSError, TypeError):
        return inspect.getsource(sys.modules[kind.__module__])
    return ""


def _say_fields(tactic: Tactic, field_bits: int, path: Path) -> dict[str, SayField]:
    fields = _declared(tactic, "says", "SayField(low, high)", lambda each: isinstance(each, SayField), path)
    bits = sum(each.bits for each in fields.values())
    if bits > field_bits:
        shares = ", ".join(f"{printable(name)} {each.bits}" for name, each in fields.items())
        raise UserError(
            f"{path}: `says` needs {bits} bits ({shares}), but a message has room for {field_bits}.\n"
            "Drop a field, narrow its range or widen its step."
        )
    return fields


def _declared(tactic: Tactic, attribute: str, expected: str, fits: Callable[[Any], bool], path: Path) -> dict[str, Any]:
    """Return one of the tactic's tables, such as `says`. Raises UserError unless each of its values `fits`."""
    declared = getattr(tactic, attribute)
    if not isinstance(declared, Mapping) or not all(isinstance(k, str) and fits(v) for k, v in declared.items()):
        raise UserError(f"{path}: `{attribute}` must be a dict from each name to {expected}.")
    return dict(declared)


def _tactic_in(module: ModuleType) -> object:
    """Return the module's `TACTIC`. A file that names only a `SKILL`, or a list of `SKILLS`, gets a tactic of those."""
    if hasattr(module, "TACTIC"):
        return module.TACTIC
    skills = [module.SKILL] if hasattr(module, "SKILL") else getattr(module, "SKILLS", None)
    return tactic_of_skills(skills) if skills else None
