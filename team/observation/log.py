"""The log: one structlog line for each notice."""

import os
from contextlib import suppress

import structlog
import trio

from basics.errors import printable
from team.observation.kinds import Notice, Observation
from team.observation.stream import Stream

STANDARD_OUTPUT = 1  # a file descriptor
STANDARD_ERROR = 2

_PERIOD = 0.02  # seconds between two writes, at least
_MAX_DETAIL = 1000  # characters

_renderer = structlog.wrap_logger(
    structlog.ReturnLogger(),
    processors=[
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("%H:%M:%S", utc=False),
        structlog.dev.ConsoleRenderer(colors=False, sort_keys=False, pad_level=False),
    ],
)


async def write_log(
    stream: Stream, information_to: int, *, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED
) -> None:
    """Write each warning to standard error, and any other notice to the descriptor `information_to`, until cancelled.

    A thread does the writing, so a closed or full pipe loses lines and holds up nothing.
    """

    async def write(batch: list[Observation]) -> None:
        notices = [each for each in batch if isinstance(each, Notice)]
        await trio.to_thread.run_sync(_write_lines, notices, information_to, abandon_on_cancel=True)

    with stream.subscribe(Notice, capacity=256) as subscription:
        task_status.started()
        await subscription.feed(write, _PERIOD)


def _write_lines(notices: list[Notice], information_to: int) -> None:
    for notice in notices:
        with suppress(OSError):
            os.write(information_to if notice.level == "info" else STANDARD_ERROR, _line(notice).encode())


def _line(notice: Notice) -> str:
    detail = printable(notice.detail.replace("\n", " "), _MAX_DETAIL)
    text = f"{notice.event}: {detail}" if detail else notice.event
    fields = {} if notice.number is None else {"number": notice.number, "cycle": notice.cycle}
    return f"{getattr(_renderer, notice.level)(text, **fields).rstrip()}\n"
