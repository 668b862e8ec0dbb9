"""Exponential backoff: how long to wait before trying again."""

_FIRST_SECONDS = 0.05
_LONGEST_SECONDS = 1.0
_FORGIVEN_SECONDS = 5.0  # without a failure, after which the wait starts afresh


class Backoff:
    """The wait doubles with each failure, up to a second, and starts afresh after a quiet spell."""

    def __init__(self) -> None:
        self._wait = _FIRST_SECONDS
        self._last_failure: float | None = None

    def wait_after_failure(self, now: float) -> float:
        """Note a failure at the time `now`, and return the seconds to wait before the next attempt."""
        again = self._last_failure is not None and now - self._last_failure < _FORGIVEN_SECONDS
        self._wait = min(2 * self._wait, _LONGEST_SECONDS) if again else _FIRST_SECONDS
        self._last_failure = now
        return self._wait
