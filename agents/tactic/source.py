"""A tactic's file, read and checked. It holds text and no code, so it can go to other processes and machines."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from agents.neural.loading import load_network
from agents.neural.network import Network
from agents.neural.signature import Signature
from agents.tactic.base import Skill, Tactic
from agents.tactic.fields import SayField
from basics.documents import MAX_BYTES
from basics.errors import UserError, printable
from basics.files import read_text
from basics.frozen import FrozenMap
from basics.user_code import describe_failure, load_user_file


@dataclass(frozen=True)
class TacticSource:
    path: Path
    text: str
    fields: Mapping[str, SayField]
    motions: Mapping[str, Path]  # for the platform to load
    networks: Mapping[str, Network]  # by the name of the skill
    files: tuple[Path, ...]  # of those motions and networks
    kind: type[Tactic] | None = None  # only in tests, which may give the class itself

    def instance(self) -> Tactic:
        """From a new run of the file, so that it shares no variable with any other. Raises UserError."""
        return _instance(self.kind or _kind_in(self.path, self.text), self.path)


def load_tactic(source: Path | type[Tactic], field_bits: int) -> TacticSource:
    """Run the file once to check it. A message has room for `field_bits` of its fields."""
    if isinstance(source, Path):
        path, text, kind = source, read_text(source, MAX_BYTES), None
    else:
        path, text, kind = Path(getattr(sys.modules[source.__module__], "__file__", source.__name__)), "", source
    tactic = _instance(kind or _kind_in(path, text), path)
    fields = _declared(tactic, "says", "SayField(low, high)", lambda each: isinstance(each, SayField), path)
    if (bits := sum(field.bits for field in fields.values())) > field_bits:
        each = ", ".join(f"{printable(name)} {field.bits}" for name, field in fields.items())
        raise UserError(
            f"{path}: `says` needs {bits} bits ({each}), but a message has room for {field_bits}.\n"
            "Drop a field, narrow its range or widen its step."
        )
    names = _declared(tactic, "motions", "a file's name", lambda each: isinstance(each, str | Path), path)
    skills = _declared(tactic, "skills", "a subclass of Skill with a `file` and a `signature`", _is_skill, path)
    motions = {name: path.parent / file for name, file in names.items()}
    networks = {name: load_network(path.parent / skill.file, skill.signature) for name, skill in skills.items()}
    files = *motions.values(), *(path.parent / skill.file for skill in skills.values())
    return TacticSource(path, text, FrozenMap(fields), FrozenMap(motions), FrozenMap(networks), files, kind)


def _kind_in(path: Path, text: str) -> type[Tactic]:
    kind = getattr(load_user_file(path, text), "TACTIC", None)
    if not (isinstance(kind, type) and issubclass(kind, Tactic)):
        raise UserError(f"{path} must end with `TACTIC = YourClass`, which names a subclass of eleven.api.Tactic.")
    return kind


def _instance(kind: type[Tactic], path: Path) -> Tactic:
    try:
        return kind()
    except (Exception, SystemExit) as error:
        raise UserError(describe_failure(error, path)) from error


def _declared(tactic: Tactic, attribute: str, expected: str, fits: Callable[[Any], bool], path: Path) -> dict[str, Any]:
    declared = getattr(tactic, attribute)
    if not isinstance(declared, Mapping) or not all(isinstance(k, str) and fits(v) for k, v in declared.items()):
        raise UserError(f"{path}: `{attribute}` must be a dict from each name to {expected}.")
    return dict(declared)


def _is_skill(kind: Any) -> bool:
    described = isinstance(getattr(kind, "file", None), str | Path) and isinstance(
        getattr(kind, "signature", None), Signature
    )
    return described and isinstance(kind, type) and issubclass(kind, Skill)
