"""Noticing a method of a tactic that is slow, without blaming it for a busy machine's odd delay."""

ALLOWED_SECONDS = 0.005  # for one call. A cycle has 0.02 s, and by default the whole team shares one process.

_MOST_COUNTED_SECONDS = 0.1  # of one call, so that a single long one, such as the first, is forgiven
_OVERDRAFT_SECONDS = 0.25


class TimeAccount:
    """A leaky bucket: each call adds the time that it took, and takes away the time that it was allowed."""

    def __init__(self) -> None:
        self._overdraft = 0.0  # seconds

    def is_overdrawn_by(self, seconds: float) -> bool:
        """Count one more call, and tell whether the calls have been too slow for a while."""
        self._overdraft = max(0.0, self._overdraft + min(seconds, _MOST_COUNTED_SECONDS) - ALLOWED_SECONDS)
        return self._overdraft > _OVERDRAFT_SECONDS
