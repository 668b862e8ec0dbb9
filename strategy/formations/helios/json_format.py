"""Reads HELIOS's JSON format, which has a `method`, a list `role`, and a list `data` of samples."""

import json
from typing import Any

from strategy.formations.helios.reading import (
    STATIC,
    TEAM_SIZE,
    Content,
    FormatError,
    HeliosRole,
    HeliosSample,
    Line,
    in_shirt_order,
    read_method,
    read_number,
)

_POINT_KEYS = ("ball", *map(str, range(1, TEAM_SIZE + 1)))


def read(text: str) -> Content:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno}", f"not valid JSON: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise FormatError("", "the JSON is nested too deeply, or has a number that is too long.") from None
    method = read_method(_member(document, "method", str, ""))
    role_lines = [_role_line(role, place) for place, role in enumerate(_array(document, "role"), 1)]
    samples = [_sample(sample, method, f"sample {place}") for place, sample in enumerate(_array(document, "data"), 1)]
    roles = [HeliosRole(line.words[1]) for line in in_shirt_order(role_lines, words_each=2)]
    return Content(roles, samples).for_method(method)


def _role_line(role: object, place: int) -> Line:
    """Return the role as the line `number name` of a text format."""
    return Line(place, [str(_member(role, key, int | str, f"role {place}")) for key in ("number", "name")])


def _sample(sample: object, method: str, where: str) -> HeliosSample:
    if method == STATIC and isinstance(sample, dict):  # it needs no ball
        sample = {"ball": {"x": 0, "y": 0}} | sample
    points = [_member(sample, key, dict, where) for key in _POINT_KEYS]
    words = [str(_member(point, axis, int | float | str, where)) for point in points for axis in "xy"]
    return HeliosSample(where, [read_number(word, where) for word in words])


def _array(document: object, key: str) -> list[Any]:
    """librcsc takes an object's values as it takes an array's."""
    array = _member(document, key, list | dict, "")
    return list(array.values() if isinstance(array, dict) else array)


def _member(parent: object, key: str, kind: Any, where: str) -> Any:
    """Return `parent[key]`, which must be an instance of `kind`."""
    if not isinstance(parent, dict) or not isinstance(parent.get(key), kind):
        raise FormatError(where, f"'{key}' is missing, or is of the wrong kind.")
    return parent[key]
