"""The time that decisions go by."""

_LONGEST_GAP = 5.0  # seconds


class SteadyClock:
    """It follows the server's clock in whole cycles, but never steps back, and leaps by a few seconds at most."""

    def __init__(self, cycle: float) -> None:
        self.time = 0.0
        self._cycle, self._cycles, self._last = cycle, 0, float("inf")

    def tick(self, server_time: float) -> float:
        """Call for every percept. Servers round their time, so one cycle can read as half of one more or less."""
        gap, self._last = server_time - self._last, server_time
        self._cycles += int(min(gap, _LONGEST_GAP) / self._cycle + 0.4) if gap > 1.6 * self._cycle else 1
        self.time = self._cycles * self._cycle
        return self.time
