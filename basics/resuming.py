"""Work that is resumed must go on with the inputs that it began with."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from basics.errors import UserError, printable

_DIGEST = "sha256:"
_MOST_TOLD = 3  # changes in one message


def refuse_changes(
    folder: Path, before: Mapping[str, Any], now: Mapping[str, Any], way_out: str = "choose another folder"
) -> None:
    """Raise a UserError that says what changed, if the work in `folder` began with other inputs than it has `now`.

    Name each input as the user knows it, such as `--seed`. A value is anything that can be stored as JSON, a model,
    or a `digest`. An input that only one side names is not compared, so a checkpoint that holds less still resumes.
    """
    if found := changes(before, now):
        raise UserError(
            f"{folder} holds work that began with other inputs: {found}. Change that back to resume, or {way_out}."
        )


def changes(before: Mapping[str, Any], now: Mapping[str, Any]) -> str:
    """Say in words how the inputs that both sides name differ. The text is empty if they do not."""
    found = [
        change
        for name in now
        if name in before
        for change in _changes(name, to_jsonable_python(before[name]), to_jsonable_python(now[name]))
    ]
    if len(found) > _MOST_TOLD:
        found[_MOST_TOLD:] = [f"and {len(found) - _MOST_TOLD} more"]
    return "; ".join(found)


def digest(content: str | bytes) -> str:
    """Return a short stand-in for an input that is too large to store, such as a program or a network."""
    return _DIGEST + hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()[:16]


def _changes(name: str, before: Any, now: Any) -> Iterator[str]:
    """Yield each difference in words, at the deepest place where it shows."""
    if before == now:
        return
    if isinstance(before, dict) and isinstance(now, dict):
        for key in before | now:
            is_file_name = "." in key
            yield from _changes(f"{key} of {name}" if is_file_name else f"{name}.{key}", before.get(key), now.get(key))
    elif _holds_mappings(before) and _holds_mappings(now):
        if len(before) != len(now):
            yield f"{printable(name)} had {len(before)} entries and now has {len(now)}"
        else:
            for index, (old, new) in enumerate(zip(before, now, strict=True)):
                yield from _changes(f"{name}.{index}", old, new)
    elif _is_digest(before) and _is_digest(now):
        yield f"{printable(name)} has changed"
    else:
        yield f"{printable(name)} was {_shown(before)} and is now {_shown(now)}"


def _holds_mappings(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(each, dict) for each in value)


def _is_digest(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(_DIGEST)


def _shown(value: Any) -> str:
    if value in (None, [], {}, ""):
        return "not given"
    return "given" if _is_digest(value) else printable(json.dumps(value, ensure_ascii=False), 60)
