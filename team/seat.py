"""One shirt number's task: join, play, and join again after any failure."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import trio

from agents.tactic.faults import fault_kind, fault_title
from comms.framing import ProtocolError
from team.agent import Agent, Revision
from team.connection import socket_loop
from team.connection.backoff import Backoff
from team.connection.handshake import Joined
from team.connection.join_queue import JoinQueue
from team.connection.link import Connection, ConnectionLost
from team.observation.clock import TeamClock
from team.observation.kinds import Notice
from team.observation.reporter import Counts, Reporter
from team.observation.stream import Stream
from team.processes.player_process import PlayerProcess
from team.processes.watchdog import Watchdog
from team.settings.team_file import SupervisorSection


class Services(NamedTuple):
    """What the supervisor provides for all seats. None of it reaches a player."""

    join_queue: JoinQueue
    stream: Stream
    clock: TeamClock
    watchdog: Watchdog
    sockets: socket_loop.SocketLoop
    limits: SupervisorSection  # how long a connection may be silent
    processes: bool  # whether each player runs in a process of its own


class Seat:
    """Keeps the player with one shirt number on the field."""

    def __init__(self, number: int, seed: int, revision: Revision, services: Services) -> None:
        self.counts = Counts(number)
        self.has_joined = trio.Event()
        self._seed = seed
        self._revision = revision
        self._services = services
        self._agent: Agent | PlayerProcess | None = None
        self._staying = trio.CancelScope(shield=True)  # cancelled to leave for good
        self._playing = trio.CancelScope()  # cancelled to end one connection
        self._leaving = False
        self._cycles_seen = 0  # at the last check for a stall
        self._silent_seconds = 0.0  # since the last percept
        self._behind_seconds = 0.0  # the part of that silence in which team-mates were ahead

    @property
    def on_field(self) -> bool:
        return self._agent is not None

    def reconfigure(self, revision: Revision) -> None:
        self._revision = revision
        if self._agent:
            self._agent.reconfigure(revision)

    async def keep_on_field(self, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED) -> None:
        """Play until `leave` is called. Other cancellation is ignored, so that the team can leave in good order."""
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

    def report_tactic_faults(self, reported: set[tuple[object, ...]]) -> None:
        """Warn of each kind of fault once for the whole team, whatever values it names. The seats share `reported`."""
        for fault in self._agent.take_faults() if self._agent else ():
            if (key := (self._revision.generation, fault_kind(fault))) not in reported:
                reported.add(key)
                self._warn(fault_title(fault), fault)

    def check_for_stall(self, seconds_passed: float, team_time: float) -> None:
        """End a connection that has gone silent while team-mates got further.

        When all fall silent at the same percept, a sync server is probably waiting for the other team. Leaving would
        cost every robot its place, so that silence is borne for much longer.
        """
        limits = self._services.limits
        silent = self.counts.cycles == self._cycles_seen and not self.counts.compiling
        self._cycles_seen = self.counts.cycles
        self._silent_seconds = self._silent_seconds + seconds_passed if silent else 0.0
        self._behind_seconds = self._behind_seconds + seconds_passed if silent and self.counts.time < team_time else 0.0
        if self._behind_seconds >= limits.stall_seconds or self._silent_seconds >= limits.silence_seconds:
            self._playing.cancel()

    async def _join_again_and_again(self) -> None:
        backoff = Backoff()
        while True:
            joined = await self._services.join_queue.join(self.counts.number, self._revision.settings, self._warn)
            cause = await self._play(joined)
            if self._leaving:
                return
            self._services.join_queue.note_departure()
            self.counts.restarts += 1
            self._warn("left the field", cause)
            self._services.stream.publish(self.counts.health(on_field=False))
            await trio.sleep(backoff.wait_after_failure(trio.current_time()))

    async def _play(self, joined: Joined) -> str:
        """Play until the connection ends, and return why it ended."""
        services = self._services
        try:
            with services.clock.following(joined.server_time) as epoch:
                self.counts.time = round(joined.server_time - epoch, 2)
                self._silent_seconds = self._behind_seconds = 0.0
                cycle = self._revision.settings.platform.competition.cycle
                reporter = Reporter(self.counts, joined.side, self._seed, epoch, cycle)
                with trio.CancelScope() as self._playing:
                    await self._run_agent(Agent(reporter, self._revision, services.watchdog), joined)
        except (ConnectionLost, ProtocolError, OSError) as error:
            return str(error)
        finally:
            self._agent = None
            self.counts.compiling = False
            await joined.connection.hang_up()
        return f"the connection stalled: no percept for {self._silent_seconds:.1f} s"

    async def _run_agent(self, agent: Agent, joined: Joined) -> None:
        """Play on this connection until it ends, in a child process or in this one."""
        services = self._services
        connection = joined.connection
        place = f"on the {joined.side.value}"
        if connection.adds_delay:
            place += ", adding the cycle of delay that this server leaves out"
        if services.processes:
            self._agent = child = PlayerProcess(agent, joined, services.stream, services.watchdog)
            self._announce(f"{place}, as process {child.pid}")
            await child.follow(self.counts, services.limits.stall_seconds)
        else:
            self._agent = agent
            self._announce(place)
            await self._answer_percepts(agent, connection, joined.unanswered)

    async def _answer_percepts(self, agent: Agent, connection: Connection, payloads: list[bytes]) -> None:
        """Answer every percept: the first ones in this task, and the rest from the socket loop.

        A new connection is paced, which means that it waits between answers, and the socket loop cannot wait.
        """
        stream = self._services.stream
        describe = partial(agent.describe, stream)

        def answer() -> Callable[[], None] | None:
            if not (waiting := connection.read()):
                return None
            connection.send(agent.answer(waiting, stream))
            return describe if agent.description_due(stream) else None

        while True:
            reply = agent.answer(payloads, stream)
            if pause := connection.pause():
                await trio.sleep(pause)
            connection.send(reply)
            describe()
            if socket_loop.AVAILABLE and not connection.paced:
                await self._services.sockets.serve(connection.fileno(), answer)
            payloads = await connection.receive()

    def _announce(self, detail: str) -> None:
        self._tell("info", "joined", detail)
        self.has_joined.set()

    def _warn(self, event: str, detail: str) -> None:
        self._tell("warning", event, detail)

    def _tell(self, level: Literal["info", "warning"], event: str, detail: str) -> None:
        stream, counts = self._services.stream, self.counts
        stream.publish(Notice(max(stream.time, counts.time), level, event, detail, counts.number, counts.cycles))
