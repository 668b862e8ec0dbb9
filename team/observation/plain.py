"""From any frozen value to what JSON can hold. It runs between the players' answers, so it is written for speed."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from typing import Any

import numpy as np

from soccer.geometry import Point, Pose

_LARGEST = 1e15
_UNCHANGED = frozenset({int, bool, str, type(None)})
_converters: dict[type, Callable[[Any], Any]] = {}


def plain(value: Any) -> Any:
    """Points and poses become lists, and other records objects with their field names."""
    kind = type(value)
    return (_converters.get(kind) or _converters.setdefault(kind, _converter_for(kind)))(value)


def rounded(value: float) -> float | None:
    """To three decimals, and None unless finite. `round(value, 3)` takes several times as long."""
    return (value * 1000 + 0.5) // 1 / 1000 if -_LARGEST < value < _LARGEST else None


def _items(values: Iterable[Any]) -> list[Any]:
    return [
        value if (kind := type(value)) in _UNCHANGED else rounded(value) if kind is float else plain(value)
        for value in values
    ]


def _converter_for(kind: type) -> Callable[[Any], Any]:
    if kind in _UNCHANGED:
        return lambda value: value
    if kind is float:
        return rounded
    if (names := getattr(kind, "_fields", None)) and kind not in (Point, Pose):
        return lambda record: dict(zip(names, _items(record), strict=False))
    if issubclass(kind, tuple | list | set | frozenset):
        return _items
    if issubclass(kind, Enum):
        return lambda member: member.value
    if issubclass(kind, np.ndarray | np.generic):
        return lambda array: plain(array.tolist())
    if issubclass(kind, Mapping):
        return lambda mapping: dict(zip(map(str, _items(mapping)), _items(mapping.values()), strict=False))
    if dataclasses.is_dataclass(kind):
        return lambda record: {field.name: plain(getattr(record, field.name)) for field in dataclasses.fields(record)}
    return str
