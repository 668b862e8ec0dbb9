"""The beat of the supervisor's chores."""

import trio

POLL_SECONDS = 0.1


async def next_poll(beats: int = 1) -> None:
    """All chores wake at the same moments, since waking costs more than any of them."""
    await trio.sleep_until((round(trio.current_time() / POLL_SECONDS) + beats) * POLL_SECONDS)
