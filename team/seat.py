"""One shirt number's task: join, play, and join again after any failure."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Literal, NamedTuple

import trio

from comms.framing import ProtocolError
from soccer.play_modes import Side
from team.agent import Briefing, Pilot
from team.connection import socket_loop
from team.connection.backoff import Backoff
from team.connection.handshake import Joined
from team.connection.join_queue import Entrance
from team.connection.link import Connection, ConnectionLost
from team.observation.clock import TeamClock
from team.observation.kinds import Notice
from team.observation.reporter import Reporter, Vitals
from team.observation.stream import Stream
from team.processes.player_process import PlayerProcess
from team.processes.watchdog import Watchdog
from team.settings.team_file import SupervisorSection


class Services(NamedTuple):
    """What the supervisor provides for all seats. None of it reaches a player."""

    entrance: Entrance
    stream: Stream
    clock: TeamClock
    watchdog: Watchdog
    switchboard: socket_loop.Switchboard
    limits: SupervisorSection
    processes: bool


class Seat:
    def __init__(self, number: int, seed: int, briefing: Briefing, services: Services) -> None:
        self.vitals = Vitals(number)
        self.has_joined = trio.Event()
        self.side: Side | None = None
        self._seed, self._briefing, self._services = seed, briefing, services
        self._pilot: Pilot | PlayerProcess | None = None
        self._staying, self._leaving = trio.CancelScope(shield=True), False
        self._playing = trio.CancelScope()
        self._cycles_seen, self._silent_seconds, self._behind_seconds = 0, 0.0, 0.0

    @property
    def on_field(self) -> bool:
        return self._pilot is not None

    def brief(self, briefing: Briefing) -> None:
        self._briefing = briefing
        if self._pilot:
            self._pilot.brief(briefing)

    async def keep_on_field(self, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED) -> None:
        """Until `leave` is called. It ignores other cancellation, so that the team can leave in good order."""
        task_status.started()
        with self._staying:
            await self._join_again_and_again()

    def prepare_to_leave(self) -> None:
        """Play on for now, but join no more."""
        self._leaving = True
        if not self.on_field:
            self.leave()

    def leave(self) -> None:
        self._staying.cancel()

    def check_for_stall(self, seconds_passed: float, team_time: float) -> None:
        """End a connection that has gone silent while team-mates got further.

        When all fall silent at the same percept, a sync server is probably waiting for the other team. Leaving would
        cost every robot its place, so that silence is borne for much longer.
        """
        limits, silent = self._services.limits, self.vitals.cycles == self._cycles_seen and not self.vitals.compiling
        self._cycles_seen = self.vitals.cycles
        self._silent_seconds = self._silent_seconds + seconds_passed if silent else 0.0
        self._behind_seconds = self._behind_seconds + seconds_passed if silent and self.vitals.time < team_time else 0.0
        if self._behind_seconds >= limits.stall_seconds or self._silent_seconds >= limits.silence_seconds:
            self._playing.cancel()

    async def _join_again_and_again(self) -> None:
        backoff = Backoff()
        while True:
            joined = await self._services.entrance.admit(self.vitals.number, self._briefing.settings, self._warn)
            self.side = joined.side
            cause = await self._play(joined)
            if self._leaving:
                return
            self._services.entrance.note_departure()
            self.vitals.restarts += 1
            self._warn("left the field", cause)
            self._services.stream.publish(self.vitals.health(on_field=False))
            await trio.sleep(backoff.wait_after_failure(trio.current_time()))

    async def _play(self, joined: Joined) -> str:
        """Returns why it ended."""
        services = self._services
        try:
            with closing(joined.connection), services.clock.following(joined.server_time) as epoch:
                self.vitals.time = round(joined.server_time - epoch, 2)
                self._silent_seconds = self._behind_seconds = 0.0
                reporter = Reporter(self.vitals, joined.side, self._seed, epoch)
                with trio.CancelScope() as self._playing:
                    await self._fly(Pilot(reporter, self._briefing, services.watchdog), joined)
        except (ConnectionLost, ProtocolError, OSError) as error:
            return str(error)
        finally:
            self._pilot, self.vitals.compiling = None, False
        return f"the connection stalled: no percept for {self._silent_seconds:.1f} s"

    async def _fly(self, pilot: Pilot, joined: Joined) -> None:
        services, connection, payloads = self._services, joined.connection, joined.unanswered
        if services.processes:
            self._pilot = child = PlayerProcess(pilot, joined, services.stream, services.watchdog)
            self._announce(f"on the {joined.side.value}, as process {child.pid}")
            await child.follow(self.vitals, services.limits.stall_seconds)
        else:
            self._pilot = pilot
            self._announce(f"on the {joined.side.value}")
            await self._answer_percepts(pilot, connection, payloads)

    async def _answer_percepts(self, pilot: Pilot, connection: Connection, payloads: list[bytes]) -> None:
        """In this task while the answers are paced, and then through the switchboard."""
        stream = self._services.stream
        portray = partial(pilot.portray, stream)

        def answer() -> Callable[[], None] | None:
            if not (waiting := connection.read()):
                return None
            connection.send(pilot.answer(waiting, stream))
            return portray if pilot.portrait_due(stream) else None

        while True:
            reply = pilot.answer(payloads, stream)
            if pause := connection.pause():
                await trio.sleep(pause)
            connection.send(reply)
            portray()
            if socket_loop.AVAILABLE and not connection.paced:
                await self._services.switchboard.serve(connection.fileno(), answer)
            payloads = await connection.receive()

    def _announce(self, detail: str) -> None:
        self._tell("info", "joined", detail)
        self.has_joined.set()

    def _warn(self, event: str, detail: str) -> None:
        self._tell("warning", event, detail)

    def _tell(self, level: Literal["info", "warning"], event: str, detail: str) -> None:
        stream, vitals = self._services.stream, self.vitals
        stream.publish(Notice(max(stream.time, vitals.time), level, event, detail, vitals.number, vitals.cycles))
