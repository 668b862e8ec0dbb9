"""The common timer of the supervisor's periodic tasks."""

import trio

POLL_SECONDS = 0.1


async def next_poll(beats: int = 1) -> None:
    """Sleep until about `beats` ticks from now. All tasks wake together, since waking costs more than they do."""
    await trio.sleep_until((round(trio.current_time() / POLL_SECONDS) + beats) * POLL_SECONDS)
