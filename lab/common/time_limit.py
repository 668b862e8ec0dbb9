"""A limit of wall time for work in this thread, so that a user's endless loop ends a trial and not the whole run."""

import ctypes
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from agents.tactic.guard import TimeIsUp as _TimeIsUp
from basics.errors import UserError
from team.processes.time_limit import run_limited
from team.settings.config import TeamConfig

T = TypeVar("T")


def run_with_time_limit(work: Callable[[], T], seconds: float, what: str, *teams: TeamConfig) -> T:
    """Return the result of `work`, in which `teams` play. Raises a UserError that names `what` and the line that hung.

    The work may take `seconds` of wall time. It ends sooner if one call of a team's tactic does not return.
    """
    return run_limited(work, seconds, what, [team.file.supervisor.hang_seconds for team in teams])


@contextmanager
def time_limit(seconds: float, what: str) -> Iterator[None]:
    """Raise a UserError that names `what` and the line that was running. A signal would reach only the main thread."""
    thread = ctypes.c_ulong(threading.get_ident())
    timer = threading.Timer(seconds, ctypes.pythonapi.PyThreadState_SetAsyncExc, (thread, ctypes.py_object(_TimeIsUp)))
    timer.daemon = True
    timer.start()
    try:
        yield
    except _TimeIsUp as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{frame.filename}, line {frame.lineno}"
        raise UserError(f"{what} passed its time limit of {seconds:g} s, in {where}.") from None
    finally:
        timer.cancel()
