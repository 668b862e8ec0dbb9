"""Sockets that never make the simulation wait.

They are polled once in each cycle. A trio task for each would cost more than a robot's physics, and the order in which
commands apply would depend on the scheduler.
"""

import errno
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import trio

from basics.errors import UserError, printable
from comms.framing import FrameReader, ProtocolError, frame

MAX_CONNECTIONS = 64  # on each port
MAX_FRAMES_PER_CYCLE = 256
_READ_SIZE = 2**14


class Closed(Exception):
    """The other end has gone."""


class Link:
    """One client's connection, which carries whole frames."""

    def __init__(self, connection: socket.socket, address: str) -> None:
        connection.setblocking(False)
        with suppress(OSError):  # some systems refuse options once the other end has gone
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.address = address
        self._socket = connection
        self._reader = FrameReader()
        self._unsent = b""  # the rest of a frame that the socket had no room for
        self._frames = 0  # received in this cycle

    def receive(self) -> list[bytes]:
        """Return the payloads that have arrived. Raises `Closed`, or `ProtocolError` for a client over a limit."""
        try:
            data = self._socket.recv(_READ_SIZE)
        except BlockingIOError:
            return []
        except OSError:
            raise Closed from None
        if not data:
            raise Closed
        payloads = self._reader.feed(data)
        self._frames += len(payloads)
        if self._frames > MAX_FRAMES_PER_CYCLE:
            raise ProtocolError(f"It sent more than the limit of {MAX_FRAMES_PER_CYCLE} frames in one cycle.")
        return payloads

    async def wait_for_data(self) -> None:
        if hasattr(socket, "TCP_QUICKACK"):  # or a client that writes a frame in two pieces stalls for 40 ms
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        await trio.lowlevel.wait_readable(self._socket)

    def end_cycle(self) -> bool:
        """Send what is left of the last frame, and return whether there is room for another.

        So a reader that lags misses frames, but never half of one.
        """
        self._frames = 0
        if self._unsent:
            self._write(self._unsent)
        return not self._unsent

    def send(self, payload: bytes) -> None:
        self._write(frame(payload))

    def close(self) -> None:
        self._socket.close()

    def _write(self, data: bytes) -> None:
        try:
            self._unsent = data[self._socket.send(data) :]
        except BlockingIOError:
            self._unsent = data
        except OSError:  # it has gone, which `receive` reports once its last commands are read
            self._unsent = b""


class Listener:
    """A listening socket. It binds its port at once, so that a busy one is reported before anything is compiled."""

    def __init__(self, host: str, port: int, role: str) -> None:
        self.port = port
        self._host = host
        self._role = role  # "agent" or "monitor"
        self._socket = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        self._socket.setblocking(False)
        if os.name == "posix":  # on Windows this option would share a busy port
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        with self._explaining():
            self._socket.bind((host, port))
        self.port = self._socket.getsockname()[1]

    def listen(self) -> None:
        with self._explaining():
            self._socket.listen(MAX_CONNECTIONS)

    def accept(self) -> Link | None:
        try:
            connection, (host, port, *_) = self._socket.accept()
        except OSError:
            return None
        return Link(connection, f"{host}:{port}")

    def close(self) -> None:
        self._socket.close()

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Turn a socket's error into a `UserError` that names the port."""
        try:
            yield
        except (OSError, TypeError) as error:  # TypeError is for a host name that cannot be encoded
            self.close()
            where = f"{printable(self._host)}:{self.port}"
            if getattr(error, "errno", None) == errno.EADDRINUSE:
                hint = f"Stop the server that has it, or choose another with --{self._role}-port."
                raise UserError(f"The {self._role} port {where} is already in use. {hint}") from None
            reason = getattr(error, "strerror", None) or error
            raise UserError(f"Cannot listen for {self._role}s on {where}: {reason}.") from None
