"""A blocking connection to a server's monitor port, for watching a match and sending trainer commands."""

import socket
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress

from basics.errors import UserError
from comms.framing import FrameReader, frame
from comms.monitor.protocols import Reader, competition_of, monitor_protocol
from comms.monitor.snapshot import Snapshot
from comms.simspark.monitor_reader import NoBall
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO

_PARTING_SECONDS = 10.0  # to wait for the MuJoCo server to close its end


class MonitorClient:
    def __init__(self, server: ServerAddress, patience: float = 120.0) -> None:
        """`patience` is how many seconds of the wall clock to wait for anything."""
        self._where = f"{server.host}:{server.monitor_port}"
        self._patience = patience
        try:
            self._socket = socket.create_connection((server.host, server.monitor_port), patience)
        except OSError as error:
            raise UserError(f"Cannot reach the monitor port {self._where}: {error.strerror or error}.") from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._frames = FrameReader()
        self._reader: Reader | None = None  # until the first frame tells which server this is
        self._waiting: deque[bytes] = deque()
        self.last_frame = b""  # the text of the latest snapshot

    def send(self, *commands: bytes) -> None:
        """Send trainer commands in one frame, so that they are obeyed in the same cycle."""
        try:
            self._socket.sendall(frame(b"".join(commands)))
        except OSError as error:
            raise self._lost(error) from None

    def read(self) -> Snapshot:
        """Return the snapshot of the next frame that has a scene."""
        while True:
            self.last_frame = self._next_frame()
            self._reader = self._reader or monitor_protocol(competition_of(self.last_frame)).reader()
            with suppress(NoBall):
                return self._reader.read(self.last_frame)

    def _next_frame(self) -> bytes:
        while not self._waiting:
            try:
                data = self._socket.recv(2**18)
            except OSError as error:
                raise self._lost(error) from None
            if not data:
                raise UserError(f"The server at {self._where} has closed the monitor connection.")
            self._waiting.extend(self._frames.feed(data))
        return self._waiting.popleft()

    def until(self, condition: Callable[[Snapshot], object], what: str) -> Snapshot:
        """Return the first snapshot that meets `condition`. `what` names it in the error if none does."""
        deadline = time.monotonic() + self._patience
        while not condition(snapshot := self.read()):
            if time.monotonic() > deadline:
                raise UserError(f"Waited {self._patience:g} s in vain for {what} at {self._where}.")
        return snapshot

    def watch(self, seconds: float) -> Iterator[Snapshot]:
        """Yield the snapshots of the next `seconds` of game time. The game's clock must be running."""
        snapshot = self.read()
        end = snapshot.game.time + seconds
        while (now := snapshot.game.time) < end:
            yield snapshot
            snapshot = self.until(lambda each: each.game.time != now, "the game clock to run")

    def close(self) -> None:
        """Close the connection. On the MuJoCo server, first read all that it has sent.

        Closing with frames unread would reset the connection, and a reset stops that server.
        """
        with self._socket, suppress(OSError):
            if competition_of(self.last_frame).name == MUJOCO.name:
                self._socket.settimeout(_PARTING_SECONDS)
                self._socket.shutdown(socket.SHUT_WR)
                while self._socket.recv(2**18):
                    pass

    def _lost(self, error: OSError) -> UserError:
        return UserError(f"Lost the monitor port {self._where}: {error.strerror or error}.")
