"""Finding a tactic's members that Eleven will never use, because their names are only nearly right."""

import difflib
import inspect
import re
from collections.abc import Iterator, Mapping

from agents.tactic.faults import definition_of, warning_at

_LEAST_LIKENESS = 0.65  # difflib's ratio, from 0 to 1. Two swapped letters in `say` give 0.67.


def misspelt_members(kind: type, base: type, texts: Mapping[str, str]) -> Iterator[str]:
    """Yield a warning for each member of `kind` that looks like a failed attempt to override a member of `base`.

    `texts` has the source code by file name, the main file first. A member that this code uses is taken for a helper.
    """
    own_classes = [each for each in kind.__mro__ if each not in base.__mro__]
    own_members = {name: value for each in reversed(own_classes) for name, value in vars(each).items()}
    not_overridden = [name for name in dir(base) if not name.startswith("_") and name not in own_members]
    for name, value in own_members.items():
        if hasattr(base, name) or any(re.search(rf"\.{re.escape(name)}\b", text) for text in texts.values()):
            continue
        candidates = {_plain(each): each for each in not_overridden if _are_alike(value, getattr(base, each))}
        for meant in difflib.get_close_matches(_plain(name), candidates, n=1, cutoff=_LEAST_LIKENESS):
            place = definition_of(value, texts) or _assignment_of(name, texts)
            yield warning_at(place, f"`{name}` is never used. Did you mean `{candidates[meant]}`?")


def _plain(name: str) -> str:
    return name.lower().replace("_", "")


def _are_alike(own: object, ours: object) -> bool:
    """Tell whether both are methods, or both are tables such as `says`."""
    both_are_tables = isinstance(own, Mapping) and isinstance(ours, Mapping)
    return both_are_tables or (inspect.isroutine(own) and inspect.isroutine(ours))


def _assignment_of(name: str, texts: Mapping[str, str]) -> str:
    for file, text in texts.items():
        for number, line in enumerate(text.split("\n"), 1):
            if re.match(rf"\s+(def )?{re.escape(name)}\b", line):
                return f"{file}, line {number}"
    return next(iter(texts))
