"""Frozen values as plain data, in two steps. `pack` runs between the players' answers, and takes microseconds because
it leaves out the fields' names. `unpack` runs elsewhere, and puts them back from the types' annotations.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import msgspec

from soccer.geometry import Point, Pose

_LARGEST = 1e15

_Converter = Callable[[Any], Any]


def pack(value: object) -> bytes:
    return msgspec.msgpack.encode(value, enc_hook=_packable)


def unpack(data: bytes, annotation: Any) -> Any:
    """Points and poses become lists, and other records objects with their field names. See also `rounded`."""
    return _converter(annotation)(msgspec.msgpack.decode(data))


def tagged(record: Any) -> dict[str, Any]:
    """For a value whose annotation allows several types, and so cannot name its fields."""
    fields = record._asdict() if isinstance(record, tuple) and hasattr(record, "_asdict") else {"move": record}
    return {"kind": type(record).__name__, **fields}


def rounded(value: Any) -> Any:
    """Every number within to three decimals, and None unless finite. `round` takes several times as long."""
    kind = type(value)
    if kind is float:
        return (value * 1000 + 0.5) // 1 / 1000 if -_LARGEST < value < _LARGEST else None
    if kind is list:
        return [each if type(each) is int else rounded(each) for each in value]
    if kind is dict:
        return {str(key): rounded(each) for key, each in value.items()}
    return value


def _packable(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else dict(value) if isinstance(value, Mapping) else str(value)


@cache
def _converter(annotation: Any) -> _Converter:
    origin, arguments = get_origin(annotation), [each for each in get_args(annotation) if each is not NoneType]
    if origin in (UnionType, Union) and len(arguments) == 1:
        return _converter(arguments[0])
    if origin is tuple and arguments[-1] is Ellipsis:
        return partial(_items, _converter(arguments[0]))
    if hasattr(annotation, "_fields") and annotation not in (Point, Pose):
        return partial(_record, {name: _converter(hint) for name, hint in get_type_hints(annotation).items()})
    return rounded


def _items(convert: _Converter, items: list[Any] | None) -> Any:
    return items and list(map(convert, items))


def _record(fields: dict[str, _Converter], items: Any) -> Any:
    if type(items) is not list:  # None, or tagged
        return rounded(items)
    return {name: convert(item) for (name, convert), item in zip(fields.items(), items, strict=True)}
