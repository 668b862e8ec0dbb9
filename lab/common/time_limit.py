"""A limit of wall time for work in this thread, so that a user's endless loop ends a trial and not the whole run."""

import ctypes
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from basics.errors import UserError


class _TimeIsUp(BaseException):
    """Not an `Exception`, or the guard round a user's tactic would catch it and play on."""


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
