"""`--processes`: a player that has joined plays on in a child process, which reports back ten times a second."""

import os
import select
import signal
import socket
import time
from typing import Any, NamedTuple

import trio

from comms.framing import ProtocolError
from team.agent import Briefing, Pilot
from team.connection.handshake import Joined
from team.connection.link import Connection, ConnectionLost
from team.observation.kinds import Notice, Observation
from team.observation.reporter import Vitals
from team.observation.stream import Stream, Topic
from team.processes.forking import describe_exit, fork
from team.processes.pipe import Mailbox
from team.processes.warming import watching_compiler
from team.processes.watchdog import Watchdog

_REPORT_SECONDS = 0.1
_HUNG_SHARE = 0.8  # of the time allowed for a stall, so that a hang is noticed first, and named as one
_COMPILING_SECONDS = 120.0
_MAX_REPORT_OBSERVATIONS = 100
_MAX_UNSENT_BYTES = 4 * 2**20


class _Report(NamedTuple):
    vitals: Vitals
    observations: list[Observation]
    lost: str | None = None  # why the connection ended, in the last report


class PlayerProcess:
    """The supervisor's side. It stands in for the `Pilot` that the child runs."""

    def __init__(self, pilot: Pilot, joined: Joined, stream: Stream, watchdog: Watchdog) -> None:
        self._stream, self._wanted = stream, stream.wanted
        self._end, other_end = socket.socketpair()
        self._mailbox = Mailbox(self._end)

        def work() -> None:
            child = _Child(pilot, Mailbox(other_end), watchdog, stream.wanted)
            with watchdog.running(), watching_compiler(child.announce_compiling):
                child.play(joined)

        with other_end:
            self.pid = fork(work, keep=(joined.connection.fileno(), other_end.fileno()))
        joined.connection.close()

    def brief(self, briefing: Briefing) -> None:
        self._mailbox.post(briefing)

    async def follow(self, vitals: Vitals, stall_seconds: float) -> None:
        """Pass on the child's reports, and keep `vitals` up to date, until it fails or hangs. It is gone afterwards."""
        hung_after = _HUNG_SHARE * stall_seconds
        try:
            while True:
                with trio.move_on_after(_COMPILING_SECONDS if vitals.compiling else hung_after) as waiting:
                    await trio.lowlevel.wait_readable(self._end)
                if waiting.cancelled_caught:
                    raise ConnectionLost(f"its process gave no sign of life for {hung_after:g} s")
                self._take_reports(vitals)
        except EOFError:
            pass
        finally:
            self._end.close()
            os.kill(self.pid, signal.SIGKILL)
            with trio.CancelScope(shield=True):
                _, status = await trio.to_thread.run_sync(os.waitpid, self.pid, 0)
        raise ConnectionLost(f"its process {describe_exit(status)}")

    def _take_reports(self, vitals: Vitals) -> None:
        for latest, observations, lost in self._mailbox.collect():
            vars(vitals).update(vars(latest))
            for observation in observations:
                self._stream.publish(observation)
            if lost:
                raise ConnectionLost(lost)
        if self._wanted != self._stream.wanted:
            self._wanted = self._stream.wanted
            self._mailbox.post(self._wanted)
        self._mailbox.flush()


class _Child:
    """The child's side: a plain blocking loop, and the outlet for its pilot's observations."""

    def __init__(self, pilot: Pilot, mailbox: Mailbox, watchdog: Watchdog, wanted: frozenset[Topic]) -> None:
        self.wanted = wanted
        self._pilot, self._mailbox, self._watchdog = pilot, mailbox, watchdog
        self._observations: list[Observation] = []
        self._report_due = 0.0

    def publish(self, observation: Observation) -> None:
        self._observations.append(observation)

    def play(self, joined: Joined) -> None:
        """Until the supervisor ends this process, or has gone itself."""
        connection, payloads = joined.connection, joined.unanswered
        sources: list[Connection | Mailbox] = [connection, self._mailbox]
        try:
            while True:
                if payloads:
                    reply = self._pilot.answer(payloads, self)
                    if pause := connection.pause():
                        time.sleep(pause)
                    connection.send(reply)
                    self._pilot.portray(self)
                if time.monotonic() >= self._report_due or len(self._observations) >= _MAX_REPORT_OBSERVATIONS:
                    self._report()
                readable, _, _ = select.select(sources, [], [], _REPORT_SECONDS)
                if self._mailbox in readable:
                    self._obey()
                payloads = connection.read() if connection in readable else []
                self._mailbox.flush()
        except (ConnectionLost, ProtocolError) as error:
            self._mailbox.post(_Report(self._pilot.vitals, self._observations, str(error)))
            while self._mailbox.unsent and select.select([], [self._mailbox], [], _REPORT_SECONDS)[1]:
                self._mailbox.flush()
        except EOFError:
            return

    def announce_compiling(self, kernel: Any) -> None:
        """A kernel that the warm-up has missed takes seconds. Ending the process for that would only repeat it."""
        vitals = self._pilot.vitals
        if not vitals.compiling:
            detail = f"{kernel.py_func.__module__}.{kernel.py_func.__name__} is missing from the warm-up"
            self.publish(Notice(vitals.time, "warning", "compiling", detail, vitals.number, vitals.cycles))
        self._report(compiling=True)

    def _report(self, compiling: bool = False) -> None:
        self._pilot.vitals.compiling = compiling
        if len(self._mailbox.unsent) < _MAX_UNSENT_BYTES:
            self._mailbox.post(_Report(self._pilot.vitals, self._observations))
        else:
            self._pilot.vitals.dropped += len(self._observations)
        self._observations = []
        self._report_due = time.monotonic() + _REPORT_SECONDS
        self._watchdog.postpone()

    def _obey(self) -> None:
        for order in self._mailbox.collect():
            if isinstance(order, Briefing):
                self._pilot.brief(order)
            else:
                self.wanted = order
