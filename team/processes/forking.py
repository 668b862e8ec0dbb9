"""Child processes that start warm, with all that is imported and compiled here, and never outlive their parent."""

import ctypes
import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Collection

_SET_PARENT_DEATH_SIGNAL = 1  # for prctl


def fork(work: Callable[[], None], keep: Collection[int]) -> int:
    """Run `work` in a child that has only the standard streams and the descriptors in `keep`. Returns its id.

    Call this from the main thread. The child has no other thread, and must not use the parent's trio.
    """
    parent = os.getpid()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about the parent's other threads
        if child := os.fork():
            return child
    status = 1
    try:
        _leave_home(parent, keep)
        work()
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def describe_exit(status: int) -> str:
    code = os.waitstatus_to_exitcode(status)
    return f"was ended by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"ended with status {code}"


def _leave_home(parent: int, keep: Collection[int]) -> None:
    gc.freeze()  # collecting the parent's objects would copy its pages, and close descriptors a second time
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends its children
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":  # this works even on a child that hangs
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)
    for descriptor in map(int, os.listdir("/dev/fd")):  # noqa: PTH208 (names, not paths)
        if descriptor > 2 and descriptor not in keep:
            os.closerange(descriptor, descriptor + 1)
