"""A socket to the server that carries frames."""

import socket

import trio

from comms.framing import FrameReader, frame

_CONNECT_SECONDS = 2.0
_READ_BYTES = 2**16
_QUICK_ACK: int | None = getattr(socket, "TCP_QUICKACK", None)


class ConnectionLost(Exception):
    """The player is off the field, and has to join again. The message is the cause."""


class Connection:
    """A plain non-blocking socket: it costs one trio wake-up per cycle, and a forked child can go on using it."""

    def __init__(self, connected: socket.socket) -> None:
        connected.setblocking(False)
        self._socket = connected
        self._frames = FrameReader()

    def fileno(self) -> int:
        return self._socket.fileno()

    def close(self) -> None:
        self._socket.close()

    async def receive(self) -> list[bytes]:
        """All the payloads that are waiting, and at least one."""
        while True:
            await trio.lowlevel.wait_readable(self._socket)
            if payloads := self.read():
                return payloads

    def read(self) -> list[bytes]:
        """The payloads that are complete now, if any."""
        try:
            data = self._socket.recv(_READ_BYTES)
            if _QUICK_ACK:  # the server holds a frame back until the last is acknowledged; Linux resets this option
                self._socket.setsockopt(socket.IPPROTO_TCP, _QUICK_ACK, 1)
        except BlockingIOError:
            return []
        except OSError as error:
            raise ConnectionLost(_cause(error)) from None
        if not data:
            raise ConnectionLost("the server closed the connection")
        return self._frames.feed(data)

    def send(self, payload: bytes) -> None:
        """It never waits: the socket holds many seconds of commands, so if it is full the other end is gone."""
        data = frame(payload)
        try:
            sent = self._socket.send(data)
        except BlockingIOError:
            sent = 0
        except OSError as error:
            raise ConnectionLost(_cause(error)) from None
        if sent < len(data):
            raise ConnectionLost("the server has stopped reading")


async def connect(host: str, port: int, greeting: bytes | None = None) -> Connection:
    """The `greeting` follows without a pause for other tasks: a sync server hangs on a `scene` that comes late."""

    def open_connection() -> Connection:
        connected = socket.create_connection((host, port), _CONNECT_SECONDS)
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if greeting:
            connected.sendall(frame(greeting))
        return Connection(connected)

    try:
        return await trio.to_thread.run_sync(open_connection, abandon_on_cancel=True)
    except (OSError, UnicodeError) as error:
        raise ConnectionLost(_cause(error)) from None


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
