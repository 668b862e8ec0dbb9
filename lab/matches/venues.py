"""The server that `eleven play` starts for itself: the arena in this process, or the MuJoCo server in another."""

import gzip
import shutil
import sys
import tempfile
from collections.abc import AsyncIterator, Iterator
from contextlib import AbstractAsyncContextManager, ExitStack, asynccontextmanager, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol

import trio

from agents.platform import Platform
from arena.ports.server import ServerSettings, serve
from arena.referee.game import MatchOptions
from arena.simulation import Simulation
from basics.files import replacing, write_atomically
from basics.lone_error import lone_error
from comms.mujoco.trainer import kick_off
from comms.percept import GameState
from lab.matches.mujoco.server import HOST, ServerLost, ServerProcess, send_to_monitor, server_process
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO
from soccer.play_modes import PlayMode, Side
from team.observation.kinds import Exchange, Notice
from team.observation.stream import Stream, Subscription

_SYNC_TIMEOUT = 86_400.0  # the teams are in this process, so a silence means that it was suspended
_LONGEST_SILENCE = 90.0  # s that the MuJoCo server may send nothing, before it counts as gone
_POLL_SECONDS = 0.1


class Booking(NamedTuple):
    """What a match asks of its server."""

    platform: Platform
    stream: Stream  # of our team
    duration: float
    seed: int
    log: Path | None
    agent_port: int
    monitor_port: int


class Venue(Protocol):
    """A running server, as a live match uses it."""

    @property
    def address(self) -> ServerAddress: ...

    def game(self) -> GameState: ...

    async def kick_off(self) -> None: ...

    async def continue_after_game_over(self) -> bool:
        """Start a new server if there is more to play, and wait until our team has joined it."""


def open_venue(booking: Booking) -> AbstractAsyncContextManager[Venue]:
    return _open_mujoco(booking) if booking.platform.competition == MUJOCO else _open_arena(booking)


class _Arena(NamedTuple):
    address: ServerAddress
    simulation: Simulation

    def game(self) -> GameState:
        return self.simulation.game_state

    async def kick_off(self) -> None:
        self.simulation.kick_off()

    async def continue_after_game_over(self) -> bool:
        return False


@asynccontextmanager
async def _open_arena(booking: Booking) -> AsyncIterator[Venue]:
    options = MatchOptions(max(booking.platform.competition.rules.half_seconds, booking.duration / 2))
    ports = booking.agent_port, booking.monitor_port
    settings = ServerSettings(
        HOST, *ports, sync=True, sync_timeout=_SYNC_TIMEOUT, log=booking.log, seed=booking.seed, rules=options
    )
    async with trio.open_nursery() as nursery:
        arena = await nursery.start(serve, settings)
        yield _Arena(ServerAddress(HOST, arena.agent_port, arena.monitor_port), arena.simulation)
        nursery.cancel_scope.cancel()


class _MujocoServer:
    """One process plays one half. The game is read from our players' percepts, since a monitor slows the server."""

    def __init__(self, booking: Booking, exchanges: Subscription, logs: Path | None) -> None:
        self.address = ServerAddress(HOST, booking.agent_port, booking.monitor_port)
        self._platform = booking.platform
        self._exchanges = exchanges
        self._logs = logs
        self._process = ExitStack()
        self._half = 0
        self._game = GameState(0.0, None, 0, 0)
        self._heard_at = trio.current_time()
        self._on_field: set[int] = set()
        self._running: ServerProcess | None = None
        self._between_halves = False  # when all players lose their connections

    def start_half(self) -> None:
        self._half += 1
        log = self._logs and self._logs / f"{self._half}.log"
        _, agent_port, monitor_port = self.address
        process = server_process(
            sync=True, realtime=True, log=log, agent_port=agent_port, monitor_port=monitor_port, half=self._half
        )
        self._running = self._process.enter_context(process)
        self.address = self._running.address

    async def watch(self, notices: Subscription) -> None:
        """Raise ServerLost if the server ends. Show its last lines if it closes a connection and runs on."""
        while True:
            await trio.sleep(_POLL_SECONDS)
            dropped = any(isinstance(each, Notice) and each.event == "left the field" for each in notices.drain())
            if (server := self._running) and dropped and not self._between_halves:
                last_lines = await trio.to_thread.run_sync(server.last_lines)
                if server is self._running and server.child.status is None:
                    with suppress(OSError):  # a closed terminal is no reason to stop a match
                        print(f"A player has lost its connection. {last_lines}", file=sys.stderr)
            if self._running:
                self._running.check()

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        """Add the last lines of whichever half's server is running to an error that it may have caused."""
        try:
            with lone_error():
                yield
        except Exception:
            if self._running is None:
                raise
            with self._running.explaining_errors():
                raise

    async def stop(self) -> None:
        self._running = None
        with trio.CancelScope(shield=True):  # in a thread, since a sync server waits for our answers to the end
            await trio.to_thread.run_sync(self._process.close)

    def game(self) -> GameState:
        if exchanges := [each for each in self._exchanges.drain() if isinstance(each, Exchange)]:
            self._on_field.update(each.number for each in exchanges)
            self._game = self._platform.decode(exchanges[-1].percepts[-1].encode("latin-1")).game
            self._heard_at = trio.current_time()
        elif trio.current_time() > self._heard_at + _LONGEST_SILENCE:
            raise ServerLost(f"The MuJoCo server has sent nothing for {_LONGEST_SILENCE:g} s. It has probably failed.")
        return self._game

    async def kick_off(self) -> None:
        side = Side.LEFT if self._half == 1 else Side.RIGHT
        await trio.to_thread.run_sync(send_to_monitor, self.address, kick_off(side))

    async def continue_after_game_over(self) -> bool:
        if self._half == 2:
            return False
        self._between_halves = True
        await self.stop()
        self.start_half()
        self._exchanges.drain()
        self._on_field.clear()
        while self.game().mode is not PlayMode.BEFORE_KICK_OFF or len(self._on_field) < MUJOCO.team_size:
            await trio.sleep(_POLL_SECONDS)
        self._between_halves = False
        return True


@asynccontextmanager
async def _open_mujoco(booking: Booking) -> AsyncIterator[Venue]:
    with booking.stream.subscribe(Exchange, capacity=64) as exchanges, _joined_logs(booking.log) as logs:
        server = _MujocoServer(booking, exchanges, logs)
        try:
            server.start_half()
            with server.explaining_errors(), booking.stream.subscribe(Notice) as notices:
                async with trio.open_nursery() as nursery:
                    nursery.start_soon(server.watch, notices)
                    yield server
                    nursery.cancel_scope.cancel()
        finally:
            await server.stop()


@contextmanager
def _joined_logs(log: Path | None) -> Iterator[Path | None]:
    """Yield a folder for the log of each half. They become the one `log` at the end."""
    if log is None:
        yield None
        return
    write_atomically(log, b"")  # a place that cannot be written is refused before the match
    with tempfile.TemporaryDirectory(prefix="eleven-") as folder:
        try:
            yield Path(folder)
        finally:
            opener = partial(gzip.open, compresslevel=1) if log.suffix.lower() == ".gz" else open
            with replacing(log) as scratch, opener(scratch, "wb") as whole:
                for part in sorted(Path(folder).iterdir()):
                    with part.open("rb") as half:
                        shutil.copyfileobj(half, whole)
