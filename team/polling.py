"""The common timer of the supervisor's periodic tasks."""

import trio

POLL_SECONDS = 0.1


async def next_poll(beats: int = 1) -> None:
    """Sleep for about `beats` times POLL_SECONDS. All tasks wake together, as waking costs more than their work."""
    await trio.sleep_until((round(trio.current_time() / POLL_SECONDS) + beats) * POLL_SECONDS)
