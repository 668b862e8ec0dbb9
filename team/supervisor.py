"""The team in one nursery: a task for each player, the socket loop, one that watches over them, and the reload."""

from typing import NamedTuple

import trio

from team.agent import Revision
from team.connection.join_queue import JoinQueue
from team.connection.socket_loop import SocketLoop
from team.observation.clock import TeamClock
from team.observation.stream import Stream
from team.polling import POLL_SECONDS, next_poll
from team.processes.watchdog import Watchdog
from team.seat import Seat, Services
from team.settings.config import TeamConfig
from team.settings.reload import LiveConfig

_LEAVING_SECONDS = 0.035  # between one player's leaving and the next's
_RECONFIGURING_SECONDS = 0.007  # between two players' new settings; all in one cycle would make its answers late
_FAILED_CALLS_SECONDS = 10.0  # between two lines about them in the log


class Entry(NamedTuple):
    """Which players to field, and where."""

    host: str
    port: int
    numbers: tuple[int, ...] = ()  # empty for the whole team
    seed: int = 1
    processes: bool = False
    wait: float = 2.5  # seconds to keep trying for a server at the start
    alone: bool = False  # no server and no other team runs in this process


async def supervise(
    entry: Entry, config: LiveConfig, stream: Stream, *, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED
) -> None:
    """Play until cancelled. It counts as started once all are on the field."""
    platform = config.current.platform
    limits = config.current.file.supervisor
    numbers = entry.numbers or platform.competition.numbers
    watchdog = Watchdog(limits.hang_seconds)
    sockets = SocketLoop(len(numbers) if entry.alone else None)
    join_queue = JoinQueue(platform, entry.host, entry.port, entry.wait)
    services = Services(join_queue, stream, TeamClock(stream), watchdog, sockets, limits, entry.processes)
    seats = {
        number: Seat(number, 100 * entry.seed + number, Revision(config.current.player(number), 0), services)
        for number in numbers
    }

    async def reconfigure(reloaded: TeamConfig, generation: int) -> None:
        for number, seat in seats.items():
            await trio.sleep(_RECONFIGURING_SECONDS)
            seat.reconfigure(Revision(reloaded.player(number), generation))

    with watchdog.running():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(sockets.run)
            if config.reloads:
                nursery.start_soon(config.follow_files, stream, reconfigure)
            nursery.start_soon(_watch, list(seats.values()), stream, watchdog)
            nursery.start_soon(_log_failed_calls, list(seats.values()), stream)
            try:
                await _line_up(list(seats.values()), nursery)
                detail = f"{config.current.name}, {len(seats)} of {platform.competition.team_size}"
                stream.notify("info", "team on the field", detail)
                task_status.started()
                await trio.sleep_forever()
            finally:
                await _leave_in_turn(list(seats.values()))
                sockets.close()


async def _line_up(seats: list[Seat], nursery: trio.Nursery) -> None:
    """Join the first player alone, to find the server. Then queue the others in order."""
    first, *others = seats
    await nursery.start(first.keep_on_field)
    await first.has_joined.wait()
    for seat in others:
        await nursery.start(seat.keep_on_field)
    for seat in others:
        await seat.has_joined.wait()


async def _leave_in_turn(seats: list[Seat]) -> None:
    """Leave one at a time, while the others keep answering: rcssserver3d can crash when several go in one cycle."""
    for seat in seats:
        seat.prepare_to_leave()
    with trio.CancelScope(shield=True):
        for seat in seats:
            seat.leave()
            if seat.on_field:
                await trio.sleep(_LEAVING_SECONDS)


async def _watch(seats: list[Seat], stream: Stream, watchdog: Watchdog) -> None:
    """Report the tactic's faults, and end stalled connections.

    Time is counted in polls and not by the wall clock, so that a machine that was suspended does not look stalled.
    """
    reported: set[tuple[object, ...]] = set()
    while True:
        await next_poll()
        watchdog.postpone()
        on_field = [seat for seat in seats if seat.on_field]
        stream.time = max((seat.counts.time for seat in on_field), default=stream.time)
        for seat in on_field:
            seat.report_tactic_faults(reported)
            seat.check_for_stall(POLL_SECONDS, stream.time)


async def _log_failed_calls(seats: list[Seat], stream: Stream) -> None:
    """Log how many calls of the tactic have failed so far, now and then and at the end. A league reads the last."""
    logged = 0
    while True:
        try:
            await next_poll(round(_FAILED_CALLS_SECONDS / POLL_SECONDS))
        finally:
            total = sum(seat.counts.failed_calls for seat in seats)
            if total > logged:
                logged = total
                stream.notify("info", "tactic calls failed", str(total))
