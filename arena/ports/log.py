"""The server's log, on standard error."""

import sys
from contextlib import suppress

import structlog


class _Terminal:
    def info(self, line: str) -> None:
        with suppress(OSError):  # a closed terminal is no reason to stop a match
            print(line, file=sys.stderr)

    warning = info


log = structlog.wrap_logger(
    _Terminal(),
    processors=[
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("%H:%M:%S", utc=False),
        structlog.dev.ConsoleRenderer(colors=False, sort_keys=False, pad_level=False),
    ],
)
