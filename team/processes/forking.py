"""Forks child processes. They start with all that the parent has imported and compiled, and never outlive it."""

import ctypes
import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Collection

import trio

_PR_SET_PDEATHSIG = 1  # the option of prctl(2) that asks for a signal when the parent ends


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
        _detach(parent, keep)
        work()
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


async def end_child(child: int) -> int:
    """Kill the child and return its wait status, even in a task that is cancelled."""
    os.kill(child, signal.SIGKILL)
    with trio.CancelScope(shield=True):
        _, status = await trio.to_thread.run_sync(os.waitpid, child, 0)
    return status


def describe_exit(status: int) -> str:
    code = os.waitstatus_to_exitcode(status)
    return f"was ended by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"ended with status {code}"


def _detach(parent: int, keep: Collection[int]) -> None:
    """In a new child, undo what it has inherited: the parent's garbage, signal handlers and open descriptors."""
    gc.freeze()  # collecting the parent's objects would copy its pages, and close descriptors a second time
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends its children
    signal.signal(signal.SIGHUP, signal.SIG_IGN)  # and so does a closed terminal
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":  # this works even on a child that hangs
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)
    for descriptor in map(int, os.listdir("/dev/fd")):  # noqa: PTH208 (names, not paths)
        if descriptor > 2 and descriptor not in keep:
            os.closerange(descriptor, descriptor + 1)
