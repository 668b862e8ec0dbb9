"""The beat of the supervisor's chores."""

import trio

POLL_SECONDS = 0.1


async def next_poll() -> None:
    """All chores wake at the same moments, since waking costs more than any of them."""
    await trio.sleep_until((round(trio.current_time() / POLL_SECONDS) + 1) * POLL_SECONDS)
