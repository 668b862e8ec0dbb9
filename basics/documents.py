"""YAML files that people edit, checked against a model, with errors that name file, line and key."""

import difflib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, SequenceNode
from ruamel.yaml.parser import Parser

from basics.errors import UserError, printable
from basics.files import read_text

MAX_BYTES = 2**20
MAX_DEPTH = 32
MAX_VALUES = 100_000  # with aliases expanded


class Model(BaseModel):
    """The base of everything read from a file: frozen, finite, and with unknown keys refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


M = TypeVar("M", bound=BaseModel)


def load_document(path: Path, model: type[M]) -> M:
    """Read the YAML file at `path` as a `model`."""
    return parse_document(read_text(path, MAX_BYTES), model, str(path))


def parse_document(text: str, model: type[M], source: str, parsed: Any = None) -> M:
    """Read YAML `text` as a `model`. `source` names it in errors; `parsed` saves calling `parse_yaml` again."""
    try:
        return model.model_validate(parse_yaml(text, source) if parsed is None else parsed)
    except ValidationError as error:
        raise _explain(error, text, source) from None


def parse_yaml(text: str, source: str) -> Any:
    """Plain data from YAML, refusing empty, overlarge and over-nested documents."""
    yaml = YAML(typ="safe", pure=True)
    yaml.Parser = _LimitedParser
    yaml.composer.warn_double_anchors = False  # YAML allows them
    try:
        data = yaml.load(text)
    except _PastLimit as error:
        raise UserError(f"{source}, {error}.") from None
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        hint = " Indent with spaces, not tabs." if "\\t" in str(error.problem) else ""
        raise UserError(f"{source}, line {line}: not valid YAML: {printable(str(error.problem))}.{hint}") from None
    except (YAMLError, ValueError, TypeError, KeyError, AssertionError) as error:
        raise UserError(f"{source}: not valid YAML: {printable(str(error).partition(chr(10))[0])}.") from None
    if data is None:
        raise UserError(f"{source} is empty.")
    return data


def error_at(text: str, source: str, keys: Sequence[str | int], problem: str) -> UserError:
    """The error for a `problem` with the value under `keys` in the YAML `text`."""
    key = printable(".".join(str(key) for key in keys))
    return UserError(f"{source}, line {_line_of(text, keys)}: {key + ': ' if key else ''}{problem}")


class _LimitedParser(Parser):
    """Counts values on the event stream, so that a bomb is refused before its aliases are expanded."""

    def __init__(self, loader: YAML) -> None:
        super().__init__(loader)
        self._sizes: dict[str, int] = {}
        self._unclosed: list[tuple[str | None, int]] = []
        self._count = 0

    def get_event(self) -> Any:
        event = super().get_event()
        if isinstance(event, events.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in self._unclosed):
                raise _PastLimit(event, f"the alias *{printable(event.anchor)} contains itself")
            self._count += self._sizes.get(event.anchor, 1)
        elif isinstance(event, events.CollectionStartEvent):
            self._unclosed.append((event.anchor, self._count))
            self._count += 1
        elif isinstance(event, events.CollectionEndEvent):
            anchor, before = self._unclosed.pop()
            if anchor:
                self._sizes[anchor] = self._count - before
        else:
            self._count += 1
        if len(self._unclosed) > MAX_DEPTH:
            raise _PastLimit(event, f"nested deeper than the limit of {MAX_DEPTH}")
        if self._count > MAX_VALUES:
            raise _PastLimit(event, f"more than the limit of {MAX_VALUES} values, with aliases expanded")
        return event


class _PastLimit(Exception):
    def __init__(self, event: events.Event, problem: str) -> None:
        super().__init__(f"line {event.start_mark.line + 1}: {problem}")


def _explain(error: ValidationError, text: str, source: str) -> UserError:
    """One problem in words. A wrong version or a misspelt key comes first, since it causes the others."""
    problems = error.errors()
    first = min(problems, key=lambda p: (p["loc"] != ("version",), p["type"] != "extra_forbidden"))
    keys = [key for key in first["loc"] if key != "[key]"]
    if first["type"] == "extra_forbidden":
        missing = [str(p["loc"][-1]) for p in problems if p["type"] == "missing"]
        close = difflib.get_close_matches(str(keys[-1]).lower(), missing, n=1)
        problem = f"unknown key. Did you mean '{close[0]}'?" if close else "unknown key. Check its spelling."
    elif first["type"] == "missing":
        problem = "is required."
    elif first["type"] == "value_error":
        problem = first["msg"].removeprefix("Value error, ").rstrip(".") + "."
    elif first["type"] in ("model_type", "dict_type"):
        problem = f"expected keys with values, found {printable(repr(first['input']), 40)}."
    else:
        expected = first["msg"].replace("Input should be", "expected")
        problem = f"{expected}, found {printable(repr(first['input']), 40)}."
    return error_at(text, source, keys, problem)


def _line_of(text: str, keys: Sequence[str | int]) -> int:
    """The line of the deepest of `keys` that the document has."""
    node = YAML(typ="safe", pure=True).compose(text)
    line: int = node.start_mark.line
    for key in keys:
        if isinstance(node, MappingNode):
            for name, value in node.value:
                if name.value == str(key):
                    line, node = name.start_mark.line, value
                    break
        elif isinstance(node, SequenceNode) and isinstance(key, int) and key < len(node.value):
            node = node.value[key]
            line = node.start_mark.line
    return line + 1
