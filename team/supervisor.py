"""The team in one nursery: a task for each player, the switchboard, one that watches over them, and the reload."""

from typing import NamedTuple

import trio

from soccer.field import GOALKEEPER
from soccer.play_modes import Side
from team.agent import Briefing
from team.connection.join_queue import Entrance
from team.connection.socket_loop import Switchboard
from team.observation.clock import TeamClock
from team.observation.stream import Stream
from team.polling import POLL_SECONDS, next_poll
from team.processes.watchdog import Watchdog
from team.seat import Seat, Services
from team.settings.config import TeamConfig
from team.settings.reload import LiveConfig

_LEAVING_SECONDS = 0.035


class Entry(NamedTuple):
    """Which players to field, and where."""

    host: str
    port: int
    numbers: tuple[int, ...] = tuple(range(1, 12))
    seed: int = 1
    processes: bool = False
    wait: float = 2.5  # seconds to keep trying for a server at the start


async def supervise(
    entry: Entry, config: LiveConfig, stream: Stream, *, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED
) -> None:
    """Play until cancelled. It counts as started once all are on the field."""
    limits = config.current.file.supervisor
    watchdog, switchboard = Watchdog(limits.hang_seconds), Switchboard()
    entrance = Entrance(entry.host, entry.port, entry.wait)
    services = Services(entrance, stream, TeamClock(stream), watchdog, switchboard, limits, entry.processes)
    seats = {
        number: Seat(number, 100 * entry.seed + number, Briefing(config.current.player(number), 0), services)
        for number in entry.numbers
    }

    def brief(reloaded: TeamConfig, generation: int) -> None:
        for number, seat in seats.items():
            seat.brief(Briefing(reloaded.player(number), generation))

    with watchdog.running():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(switchboard.run)
            nursery.start_soon(config.follow_files, stream, brief)
            nursery.start_soon(_watch, list(seats.values()), stream, watchdog)
            try:
                shoot_out = config.current.player(GOALKEEPER).tactics.section.penalty_shootout
                count = await _line_up(list(seats.values()), nursery, shoot_out)
                stream.notify("info", "team on the field", f"{config.current.name}, {count} of 11")
                task_status.started()
                await trio.sleep_forever()
            finally:
                await _file_out(list(seats.values()))
                switchboard.close()


async def _line_up(seats: list[Seat], nursery: trio.Nursery, shoot_out: bool) -> int:
    """The first player finds the server alone. The others then queue up in order. Returns how many have joined."""
    first, *others = seats
    await nursery.start(first.keep_on_field)
    await first.has_joined.wait()
    if shoot_out and first.vitals.number == GOALKEEPER and first.side is Side.RIGHT:
        return 1  # the right team defends, and concedes a goal for any robot outside its penalty area
    for seat in others:
        await nursery.start(seat.keep_on_field)
    for seat in others:
        await seat.has_joined.wait()
    return len(seats)


async def _file_out(seats: list[Seat]) -> None:
    """One at a time, while the others keep answering: rcssserver3d can crash when several go in one cycle."""
    for seat in seats:
        seat.prepare_to_leave()
    with trio.CancelScope(shield=True):
        for seat in seats:
            seat.leave()
            if seat.on_field:
                await trio.sleep(_LEAVING_SECONDS)


async def _watch(seats: list[Seat], stream: Stream, watchdog: Watchdog) -> None:
    """It counts its own rounds and not the wall clock, so a machine that was suspended does not look like a stall."""
    while True:
        await next_poll()
        watchdog.postpone()
        on_field = [seat for seat in seats if seat.on_field]
        stream.time = max((seat.vitals.time for seat in on_field), default=stream.time)
        for seat in on_field:
            seat.check_for_stall(POLL_SECONDS, stream.time)
