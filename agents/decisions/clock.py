"""The time that decisions go by."""

import math

_LONGEST_GAP = 5.0  # s; a longer leap of the server's clock counts as this long
_ROUNDING = 0.6  # cycles by which one cycle can seem longer than it is, since servers round their time


class SteadyClock:
    """It follows the server's clock in whole cycles, but never steps back, and leaps by a few seconds at most."""

    def __init__(self, cycle: float) -> None:
        self.time = 0.0
        self._cycle = cycle
        self._cycles = 0
        self._last_server_time = math.inf

    def tick(self, server_time: float) -> float:
        """Call for every percept, and get the time in seconds. Each percept counts as one cycle at least."""
        gap = server_time - self._last_server_time
        self._last_server_time = server_time
        if gap > (1 + _ROUNDING) * self._cycle:
            self._cycles += int(min(gap, _LONGEST_GAP) / self._cycle + 1 - _ROUNDING)
        else:
            self._cycles += 1
        self.time = self._cycles * self._cycle
        return self.time
