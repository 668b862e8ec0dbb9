"""Counts how many cycles passed between two percepts, going by the server's clock."""

from basics.compiled import inner
from soccer.field import CYCLE

_MAX_CYCLES = 50  # one second


@inner
def cycles_between(before: float, now: float) -> int:
    """Return the number of cycles between two times in seconds: at least 1, and at most 50.

    The server's clock is a rounded 32-bit float, so one cycle can read as 0.01 or 0.03 s. A time of 0 means that none
    was sent.
    """
    if before <= 0.0 or not now > before:
        return 1
    # Adding 0.4 rounds a reading of 1.5 cycles down, and one of 1.6 up.
    return int(max(1.0, min(_MAX_CYCLES, (now - before) / CYCLE + 0.4)))
