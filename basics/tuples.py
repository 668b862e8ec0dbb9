"""A faster way to build the named tuples that are built in every cycle."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar, cast

T = TypeVar("T")


class _Maker(Protocol):
    def __call__(self, kind: Callable[..., T], fields: Iterable[Any], /) -> T: ...


# `make(Point, (x, y))` takes half the time of `Point(x, y)`. It needs every field, also those that have defaults.
make = cast(_Maker, tuple.__new__)
