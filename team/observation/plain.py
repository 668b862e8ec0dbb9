"""Turns a player's frozen values into plain data, in two steps.

`pack` runs between the players' answers, and takes microseconds because it leaves out the fields' names. `unpack` runs
elsewhere, and puts them back from the types' annotations.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import msgspec

from soccer.geometry import Point, Pose

_LARGEST = 1e15  # a larger number counts as infinite

_Converter = Callable[[Any], Any]


def pack(value: object) -> bytes:
    return msgspec.msgpack.encode(value, enc_hook=_packable)


def unpack(data: bytes, annotation: Any) -> Any:
    """Decode what `pack` made of a value of the type `annotation`.

    Points and poses become lists, other named tuples become dictionaries, and numbers are `rounded`.
    """
    return _converter(annotation)(msgspec.msgpack.decode(data))


def tagged(record: Any) -> dict[str, Any]:
    """Return a value's fields by name, with the name of its type as `kind`.

    That serves a value whose annotation allows several types, so that `unpack` could not name its fields.
    """
    fields = record._asdict() if isinstance(record, tuple) and hasattr(record, "_asdict") else {"move": record}
    return {"kind": type(record).__name__, **fields}


def rounded(value: Any) -> Any:
    """Round every number in `value` to three decimals, and make it None unless it is finite."""
    kind = type(value)
    if kind is float:
        # The built-in `round` takes several times as long.
        return (value * 1000 + 0.5) // 1 / 1000 if -_LARGEST < value < _LARGEST else None
    if kind is list:
        return [each if type(each) is int else rounded(each) for each in value]
    if kind is dict:
        return {str(key): rounded(each) for key, each in value.items()}
    return value


def _packable(value: Any) -> Any:
    """Convert a value that MessagePack does not know."""
    if hasattr(value, "tolist"):  # a NumPy array or number
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else str(value)


@cache
def _converter(annotation: Any) -> _Converter:
    """Return the function that makes plain data of a decoded value of this type."""
    origin = get_origin(annotation)
    arguments = [each for each in get_args(annotation) if each is not NoneType]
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
