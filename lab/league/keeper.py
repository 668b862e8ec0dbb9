"""Runs a command, and afterwards ends every process that it started: `python -m lab.league.keeper SECONDS COMMAND...`

It also does so when the time is up, and when its standard input closes. That happens when whoever started it dies,
even by `kill -9`. Processes are found as descendants, never by name, so other matches are not touched.
"""

import ctypes
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil

TIME_IS_UP = 124  # an exit status, as that of `timeout`
STOPPED = 125  # the exit status after SIGTERM, or when standard input has closed
_SET_CHILD_SUBREAPER = 36  # Linux's PR_SET_CHILD_SUBREAPER
_GRACE_SECONDS = 2.0


def keep(command: list[str], seconds: float) -> int:
    """Run the command, and return its exit status as a shell would give it, or TIME_IS_UP or STOPPED."""
    if sys.platform == "linux":  # adopt orphans: a team's start script returns, and leaves its players running
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(STOPPED))
    deadline = time.monotonic() + seconds
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL)
        while (status := child.poll()) is None:
            if time.monotonic() > deadline:
                return TIME_IS_UP
            if select.select([sys.stdin], [], [], 0.1)[0]:
                return STOPPED
        return status if status >= 0 else 128 - status
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        _end_descendants()


def _end_descendants() -> None:
    """Ask all descendants to end, then kill them. The oldest is first, or the match would report a crashed server."""
    for number in (signal.SIGTERM, *[signal.SIGKILL] * 10):
        descendants = psutil.Process().children(recursive=True)
        for process in descendants:
            with suppress(psutil.Error):
                process.send_signal(number)
        psutil.wait_procs(descendants, _GRACE_SECONDS)


if __name__ == "__main__":
    sys.exit(keep(sys.argv[2:], float(sys.argv[1])))
