"""Reads the YAML files that people edit, and checks them against a pydantic model.

Every error is a `UserError` that names the file, the line and the key.
"""

import difflib
import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from basics.errors import UserError, printable
from basics.files import read_text
from basics.spelling import Keys, NamedTwice, Speller, folded
from basics.yaml_text import comma_hint, doubtful_commas, line_of, read_yaml

MAX_BYTES = 2**20
_MAX_AMBIGUOUS_LISTS = 24  # that are checked for a decimal comma; each costs one more reading of the file

FileName = Annotated[str, Field(pattern=r"^[^\x00]+$")]  # relative to the file that names it


class Model(BaseModel):
    """The base class of all that is read from a file. It is immutable, and refuses unknown keys, NaN and infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


M = TypeVar("M", bound=BaseModel)


def load_document(path: Path, model: type[M]) -> M:
    """Read the YAML file at `path` as a `model`."""
    return parse_document(read_text(path, MAX_BYTES), model, str(path))


def parse_document(text: str, model: type[M], source: str, parsed: Any = None) -> M:
    """Read YAML `text` as a `model`. `source` names it in errors; `parsed` saves calling `parse_yaml` again.

    Keys and choices may be in any letter case, and a section with nothing in it has its defaults.
    """
    if parsed is None:
        all_optional = not any(field.is_required() for field in model.model_fields.values())
        parsed = read_yaml(text, source) if all_optional and text.strip() else parse_yaml(text, source)
    speller = Speller()
    try:
        document = model.model_validate(speller.as_meant(parsed, model))
    except NamedTwice as error:
        raise error_at(text, source, error.keys, "is given twice, in two spellings.") from None
    except ValidationError as error:
        raise _explain(error, text, source, speller.known_keys) from None
    _refuse_two_readings(document, text, source)
    return document


def parse_yaml(text: str, source: str) -> Any:
    """Return the plain data in YAML text. Raises `UserError` if it is empty, too large or nested too deep."""
    if (data := read_yaml(text, source)) is None:
        raise UserError(f"{source} is empty.")
    return data


def error_at(text: str, source: str, keys: Sequence[str | int], problem: str) -> UserError:
    """Return the error to raise for a `problem` with the value that `keys` lead to in the YAML `text`."""
    return _error(source, line_of(text, keys), keys, problem)


def _refuse_two_readings(document: BaseModel, text: str, source: str) -> None:
    """Refuse a list like `[6,5, 2]` if the file would also be valid with 6.5 in it."""
    model = type(document)
    for line, with_points in islice(doubtful_commas(text), _MAX_AMBIGUOUS_LISTS):
        try:
            other = model.model_validate(Speller().as_meant(read_yaml(with_points, source), model))
        except (ValidationError, UserError):
            continue
        if other != document:
            question = f"is that a decimal comma?{comma_hint(text, line)} If not, put a space after the comma."
            raise _error(source, line, (), question)


def _error(source: str, line: int, keys: Sequence[str | int], problem: str) -> UserError:
    key = printable(".".join(str(key) for key in keys))
    return UserError(f"{source}, line {line}: {key + ': ' if key else ''}{problem}")


def _explain(error: ValidationError, text: str, source: str, known_keys: Mapping[Keys, list[str]]) -> UserError:
    """Put one of pydantic's problems into words.

    A wrong version or a misspelt key is chosen first, since it causes the others.
    """
    first = min(error.errors(), key=lambda p: (p["loc"] != ("version",), p["type"] != "extra_forbidden"))
    keys = tuple(key for key in first["loc"] if key != "[key]")
    line = line_of(text, (*keys, *_key_named_in(first)))
    hint = comma_hint(text, line) if _may_be_cut_at_a_comma(first) else ""
    return _error(source, line, keys, _in_words(first, known_keys.get(keys[:-1], [])) + hint)


def _in_words(problem: ErrorDetails, known_keys: list[str]) -> str:
    kind = problem["type"]
    value = problem["input"]
    found = "nothing" if value is None else printable(repr(value), 40)
    if kind in ("extra_forbidden", "invalid_key"):
        close = difflib.get_close_matches(folded(problem["loc"][-1]), known_keys, n=1)
        return f"unknown key. Did you mean '{close[0]}'?" if close else "unknown key. Check its spelling."
    if kind == "missing":
        return "is required."
    if kind == "value_error":
        return problem["msg"].removeprefix("Value error, ").rstrip(".") + "."
    if kind in ("model_type", "dict_type"):
        hint = " Put a space after the colon." if re.match(r"'\w+:\S", found) else ""
        return f"expected keys with values, found {found}.{hint}"
    return f"{problem['msg'].replace('Input should be', 'expected')}, found {found}."


def _key_named_in(problem: ErrorDetails) -> Keys:
    """For a problem with a whole mapping, return the first of its keys that the message names.

    The error then points to that key's line.
    """
    if problem["type"] != "value_error" or not isinstance(problem["input"], dict):
        return ()
    present = {folded(key) for key in problem["input"] if isinstance(key, str)}
    return tuple(word for word in re.findall(r"\w[\w-]*", problem["msg"]) if folded(word) in present)[:1]


def _may_be_cut_at_a_comma(problem: ErrorDetails) -> bool:
    """Return whether a decimal comma could have caused this problem.

    YAML reads `0,5` as text on a line of its own, as two items in brackets, and as a value and the key 5 in braces.
    """
    value = problem["input"]
    is_key = problem["loc"][-1:] == ("[key]",) or problem["type"] == "invalid_key"
    too_many = isinstance(value, list) and len(value) > 2
    return too_many or (is_key and isinstance(value, int)) or (isinstance(value, str) and "," in value)
