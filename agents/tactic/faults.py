"""The lines in which a tactic's faults and warnings are reported: `FILE, line 5: KIND: details`."""

from collections.abc import Collection

WARNING = "warning"  # the kind of a line that reports no failure


def warning_at(place: str, problem: str) -> str:
    return f"{place}: {WARNING}: {problem}"


def fault_kind(fault: str) -> tuple[str, ...]:
    """Return the fault's place and kind, which the same fault of another player shares."""
    return tuple(fault.split(": ")[:2])


def is_warning(fault: str) -> bool:
    return fault_kind(fault)[-1] == WARNING


def fault_title(fault: str) -> str:
    """Return the words that go before the fault in a log."""
    return "tactic warning" if is_warning(fault) else "tactic failed"


def definition_of(function: object, files: Collection[str]) -> str | None:
    """Return the file and line at which `function` is defined, if that is in one of `files`."""
    code = getattr(function, "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code and code.co_filename in files else None
