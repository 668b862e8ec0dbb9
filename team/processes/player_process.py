"""Runs one player in a child process, for `--processes`.

The player joins the server in the supervisor's process, and the child then takes over its connection. The child reports
back ten times a second.
"""

import select
import socket
import time
from typing import Any, NamedTuple

import trio

from basics.compiler_events import watching_compiler
from comms.framing import ProtocolError
from team.agent import Agent, Revision
from team.connection.handshake import Joined
from team.connection.link import Connection, ConnectionLost
from team.observation.kinds import Notice, Observation
from team.observation.reporter import Counts
from team.observation.stream import Stream, Topic
from team.processes.forking import describe_exit, end_child, fork
from team.processes.pipe import Pipe
from team.processes.watchdog import Watchdog

_REPORT_SECONDS = 0.1
_HUNG_SHARE = 0.8  # of the time allowed for a stall, so that a hang is noticed first, and named as one
_COMPILING_SECONDS = 120.0
_MAX_REPORT_OBSERVATIONS = 100
_MAX_UNSENT_BYTES = 4 * 2**20


class _Report(NamedTuple):
    counts: Counts
    observations: list[Observation]
    faults: list[str]
    lost: str | None = None  # why the connection ended, in the last report


class PlayerProcess:
    """The supervisor's side of a child process. It stands in for the `Agent` that the child runs."""

    def __init__(self, agent: Agent, joined: Joined, stream: Stream, watchdog: Watchdog) -> None:
        self._stream = stream
        self._wanted = stream.wanted
        self._faults: list[str] = []
        self._end, other_end = socket.socketpair()
        self._pipe = Pipe(self._end)

        def work() -> None:
            child = _Child(agent, Pipe(other_end), watchdog, stream.wanted)
            with watchdog.running(), watching_compiler(child.announce_compiling):
                child.play(joined)

        with other_end:
            self.pid = fork(work, keep=(joined.connection.fileno(), other_end.fileno()))

    def reconfigure(self, revision: Revision) -> None:
        self._pipe.send(revision)

    def take_faults(self) -> list[str]:
        faults, self._faults = self._faults, []
        return faults

    async def follow(self, counts: Counts, stall_seconds: float) -> None:
        """Pass on the child's reports and keep `counts` up to date, until the child fails or hangs.

        Then end the child, and raise `ConnectionLost`.
        """
        hung_after = _HUNG_SHARE * stall_seconds
        try:
            while True:
                with trio.move_on_after(_COMPILING_SECONDS if counts.compiling else hung_after) as waiting:
                    await trio.lowlevel.wait_readable(self._end)
                if waiting.cancelled_caught:
                    raise ConnectionLost(f"its process gave no sign of life for {hung_after:g} s")
                self._take_reports(counts)
        except EOFError:
            pass
        finally:
            self._end.close()
            status = await end_child(self.pid)
        raise ConnectionLost(f"its process {describe_exit(status)}")

    def _take_reports(self, counts: Counts) -> None:
        for latest, observations, faults, lost in self._pipe.receive():
            vars(counts).update(vars(latest))
            self._faults += faults
            for observation in observations:
                self._stream.publish(observation)
            if lost:
                raise ConnectionLost(lost)
        if self._wanted != self._stream.wanted:
            self._wanted = self._stream.wanted
            self._pipe.send(self._wanted)
        self._pipe.flush()


class _Child:
    """The child's side, which is a plain blocking loop. It also collects its agent's observations for the reports."""

    def __init__(self, agent: Agent, pipe: Pipe, watchdog: Watchdog, wanted: frozenset[Topic]) -> None:
        self.wanted = wanted
        self._agent = agent
        self._pipe = pipe
        self._watchdog = watchdog
        self._observations: list[Observation] = []
        self._report_due = 0.0

    def publish(self, observation: Observation) -> None:
        self._observations.append(observation)

    def play(self, joined: Joined) -> None:
        """Answer the server's percepts until the connection is lost, or the supervisor has gone."""
        connection, payloads = joined.connection, joined.unanswered
        sources: list[Connection | Pipe] = [connection, self._pipe]
        try:
            while True:
                if payloads:
                    reply = self._agent.answer(payloads, self)
                    if pause := connection.pause():
                        time.sleep(pause)
                    connection.send(reply)
                    self._agent.describe(self)
                if time.monotonic() >= self._report_due or len(self._observations) >= _MAX_REPORT_OBSERVATIONS:
                    self._report()
                readable, _, _ = select.select(sources, [], [], _REPORT_SECONDS)
                if self._pipe in readable:
                    self._take_messages()
                payloads = connection.read() if connection in readable else []
                self._pipe.flush()
        except (ConnectionLost, ProtocolError) as error:
            self._pipe.send(_Report(self._agent.counts, self._observations, [], str(error)))
            while self._pipe.unsent and select.select([], [self._pipe], [], _REPORT_SECONDS)[1]:
                self._pipe.flush()
        except EOFError:
            return

    def announce_compiling(self, kernel: Any) -> None:
        """Tell the supervisor that a kernel is being compiled, so that it waits longer.

        A kernel that the warm-up has missed takes seconds. Ending the process for that would only repeat it.
        """
        counts = self._agent.counts
        if not counts.compiling:
            detail = f"{kernel.py_func.__module__}.{kernel.py_func.__name__} is missing from the warm-up"
            self.publish(Notice(counts.time, "warning", "compiling", detail, counts.number, counts.cycles))
        self._report(compiling=True)

    def _report(self, compiling: bool = False) -> None:
        self._agent.counts.compiling = compiling
        if len(self._pipe.unsent) < _MAX_UNSENT_BYTES:
            self._pipe.send(_Report(self._agent.counts, self._observations, self._agent.take_faults()))
        else:
            self._agent.counts.dropped += len(self._observations)
        self._observations = []
        self._report_due = time.monotonic() + _REPORT_SECONDS
        self._watchdog.postpone()

    def _take_messages(self) -> None:
        for message in self._pipe.receive():
            if isinstance(message, Revision):
                self._agent.reconfigure(message)
            else:
                self.wanted = message
