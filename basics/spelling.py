"""Turns what a person typed into what a pydantic model expects: any letter case, and sections that are left empty."""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAlias, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

Keys: TypeAlias = tuple[str | int, ...]  # the keys and list indices that lead to a value in a document


class NamedTwice(Exception):
    """Two keys of one mapping differ only in their spelling."""

    def __init__(self, keys: Keys) -> None:
        self.keys = keys


def folded(name: object) -> str:
    """Return a name in one standard spelling, so that `Long-Kick`, `long kick` and `long_kick` are equal."""
    return re.sub(r"[-\s]", "_", str(name).strip().casefold())


def respelt(typed: Any, names: Iterable[Any]) -> Any:
    """Return the one of `names` that `typed` means, or `typed` itself if it means none of them or several."""
    meant = {name for name in names if folded(name) == folded(typed)}
    return meant.pop() if isinstance(typed, str) and len(meant) == 1 else typed


class Speller:
    """Corrects the spelling of plain data, by walking through it beside a model's type annotations.

    What it does not understand it leaves as it is, for the model to refuse.
    """

    def __init__(self) -> None:
        self.known_keys: dict[Keys, list[str]] = {}  # the valid keys of each section that it has walked through

    def as_meant(self, value: Any, annotation: Any, keys: Keys = ()) -> Any:
        """Return `value` with its keys and choices spelt as `annotation` spells them. Raises `NamedTwice`."""
        kinds = _alternatives(annotation)
        if isinstance(value, str):
            if float in kinds or int in kinds:
                return value.replace("\N{MINUS SIGN}", "-")
            return respelt(value, (choice for kind in kinds for choice in _choices(kind)))
        if isinstance(value, list):
            return self._items(value, [kind for kind in kinds if _is_a(kind, Sequence | frozenset | set)], keys)
        if isinstance(value, dict) or (value is None and NoneType not in kinds):
            if models := [kind for kind in kinds if _is_a(kind, BaseModel)]:
                return self._section(value or {}, _likeliest_model(models, value or {}), keys)
            if mappings := [kind for kind in kinds if _is_a(kind, Mapping) and get_args(kind)]:
                return self._entries(value or {}, *get_args(mappings[0]), keys=keys)
        return value

    def _items(self, items: list[Any], kinds: list[Any], keys: Keys) -> list[Any]:
        annotations = [each for each in get_args(kinds[0]) if each is not ...] if len(kinds) == 1 else []
        if not annotations:
            return items
        last = len(annotations) - 1
        return [self.as_meant(item, annotations[min(index, last)], (*keys, index)) for index, item in enumerate(items)]

    def _entries(self, typed: dict[Any, Any], of_key: Any, of_value: Any, *, keys: Keys) -> dict[Any, Any]:
        entries = {}
        for typed_key, value in typed.items():
            if (key := self.as_meant(typed_key, of_key)) in entries:
                raise NamedTwice((*keys, typed_key))
            entries[key] = self.as_meant(value, of_value, (*keys, key))
        return entries

    def _section(self, typed: dict[Any, Any], model: type[BaseModel], keys: Keys) -> dict[Any, Any]:
        fields = {field.alias or name: field for name, field in model.model_fields.items()}
        self.known_keys[keys] = list(fields)
        section = {}
        for typed_key, value in typed.items():
            if (key := typed_key if typed_key in fields else respelt(typed_key, fields)) in section:
                raise NamedTwice((*keys, typed_key))
            if key not in fields:
                section[key] = value
            elif not (value is None and _may_be_left_empty(fields[key])):
                section[key] = _laid_over_default(
                    fields[key].default, self.as_meant(value, fields[key].annotation, (*keys, key))
                )
        return section


def _laid_over_default(default: Any, value: Any) -> Any:
    """Fill in what a section leaves out from the section's own default.

    That default may differ from the defaults of the section's model.
    """
    if isinstance(default, BaseModel) and isinstance(value, dict):
        return {name: getattr(default, name) for name in default.model_fields_set} | value
    return value


def _may_be_left_empty(field: FieldInfo) -> bool:
    """Return whether a field is a section or a list that takes its default if it is left empty."""
    kinds = _alternatives(field.annotation)
    holds_many = any(_is_a(kind, BaseModel | Mapping | list | tuple | frozenset) for kind in kinds)
    return holds_many and NoneType not in kinds and not field.is_required()


def _likeliest_model(models: list[type[BaseModel]], typed: dict[Any, Any]) -> type[BaseModel]:
    return max(models, key=lambda model: sum(folded(key) in model.model_fields for key in typed))


def _alternatives(annotation: Any) -> list[Any]:
    """Return the members of a union, without their `Annotated` wrappers."""
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in _alternatives(member)]
    return [annotation]


def _choices(kind: Any) -> Iterable[Any]:
    if get_origin(kind) is Literal:
        return get_args(kind)
    return [member.value for member in kind] if _is_a(kind, Enum) else []


def _is_a(kind: Any, base: Any) -> bool:
    origin = get_origin(kind) or kind
    return isinstance(origin, type) and origin is not str and issubclass(origin, base)
