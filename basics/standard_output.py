"""Keeping standard output clean while a user's code runs, so that `--json` prints JSON alone."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_STANDARD_OUTPUT = 1
_STANDARD_ERROR = 2


@contextmanager
def output_to_standard_error() -> Iterator[None]:
    """Redirect the file descriptor, which unlike `sys.stdout` also holds for other threads and for child processes."""
    with ExitStack() as undo:
        _flush()
        with suppress(OSError):  # one of the two is closed
            original = os.dup(_STANDARD_OUTPUT)
            undo.callback(os.close, original)
            os.dup2(_STANDARD_ERROR, _STANDARD_OUTPUT)
            undo.callback(os.dup2, original, _STANDARD_OUTPUT)
        undo.callback(_flush)
        yield


def _flush() -> None:
    if sys.__stdout__ is not None:
        with suppress(OSError, ValueError):
            sys.__stdout__.flush()
