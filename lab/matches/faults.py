"""What goes wrong in users' tactics, which many players report in many matches."""

from collections.abc import Iterable

from agents.tactic.faults import WARNING, fault_kind
from basics.errors import warn


def distinct_faults(faults: Iterable[str]) -> tuple[str, ...]:
    """Return the first fault of each place and type of error, whatever values the others name."""
    first: dict[tuple[str, ...], str] = {}
    for fault in faults:
        first.setdefault(fault_kind(fault), fault)
    return tuple(first.values())


def warn_of_faults(faults: Iterable[str]) -> None:
    for fault in faults:
        warn(as_a_warning(fault))


def as_a_warning(fault: str) -> str:
    """Reword a fault for a line that begins with "Warning", and so need not say that again."""
    return fault.replace(f": {WARNING}: ", ": ", 1)


def failed_calls_in_words(count: int, whose: str) -> str:
    """Return the sentence with which a verdict says that the user's code did not decide everything."""
    calls = "1 call" if count == 1 else f"{count} calls"
    return f"{calls} of {whose} failed, and there the team's own decision was played."
