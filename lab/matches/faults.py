"""Faults of users' tactics, which many players report in many matches."""

from collections.abc import Iterable

from team.agent import fault_kind


def distinct_faults(faults: Iterable[str]) -> tuple[str, ...]:
    """The first of each place and type of error, whatever values the others name."""
    first: dict[tuple[str, ...], str] = {}
    for fault in faults:
        first.setdefault(fault_kind(fault), fault)
    return tuple(first.values())
