"""A socket to the server that carries frames."""

import socket
import time
from contextlib import closing, suppress

import trio

from comms.framing import FrameReader, frame

_CONNECT_SECONDS = 2.0
_HANG_UP_SECONDS = 0.2
_READ_BYTES = 2**16
_PACED_FRAMES = 20  # the first answers on a connection, which `pause` spaces out
_PACE_SECONDS = 0.012  # between two of those
_QUICK_ACK: int | None = getattr(socket, "TCP_QUICKACK", None)  # only Linux has this option


class ConnectionLost(Exception):
    """The player is off the field, and has to join again. The message is the cause."""


class HungUp(ConnectionLost):
    """The server has closed or reset a connection that it had accepted."""


class Connection:
    """One robot's connection to the server.

    It is a plain non-blocking socket, so the socket loop can wait for it, and a forked child can go on using it.
    """

    def __init__(self, connected: socket.socket) -> None:
        connected.setblocking(False)
        self._socket = connected
        self._frames = FrameReader()
        self._paced_frames = _PACED_FRAMES  # that are still to come
        self._next_due = 0.0  # s on the monotonic clock, before which no paced answer is sent
        self._held_back: bytes | None = None  # the answer that waits for the next cycle, after `add_delay`

    def fileno(self) -> int:
        return self._socket.fileno()

    def close(self) -> None:
        self._socket.close()

    async def hang_up(self) -> None:
        """Stop sending, and close the socket once the server has closed its end.

        Percepts that were left unread would reset the connection, which can end a MuJoCo server.
        """
        with closing(self), suppress(OSError), trio.move_on_after(_HANG_UP_SECONDS, shield=True):
            self._socket.shutdown(socket.SHUT_WR)
            while True:
                await trio.lowlevel.wait_readable(self._socket)
                if not self._socket.recv(_READ_BYTES):
                    return

    async def receive(self) -> list[bytes]:
        """Wait for at least one payload, and return all that have arrived."""
        while True:
            await trio.lowlevel.wait_readable(self._socket)
            if payloads := self.read():
                return payloads

    def read(self) -> list[bytes]:
        """Return the payloads that are complete now, if any. Raises `HungUp` if the server has gone."""
        try:
            data = self._socket.recv(_READ_BYTES)
            payloads = self._frames.feed(data)
            # The server holds data back until the last is acknowledged. In play, the answer to a frame does that.
            if _QUICK_ACK and (self._paced_frames or not payloads):
                self._socket.setsockopt(socket.IPPROTO_TCP, _QUICK_ACK, 1)
        except BlockingIOError:
            return []
        except OSError as error:
            raise HungUp(_cause(error)) from None
        if not data:
            raise HungUp("the server closed the connection")
        return payloads

    @property
    def paced(self) -> bool:
        """Whether the connection is still so new that `pause` spaces its answers out."""
        return self._paced_frames > 0

    def pause(self) -> float:
        """Return the seconds to wait before the next answer: 0 in real time, and once the connection is no longer new.

        rcssserver3d can deadlock when a robot connects during a very short cycle. So a player that has just joined
        keeps a sync server from running flat out, while the next one comes in.
        """
        if self._paced_frames == 0:
            return 0.0
        self._paced_frames -= 1
        now = time.monotonic()
        wait = max(0.0, self._next_due - now)
        self._next_due = now + wait + _PACE_SECONDS
        return wait

    def add_delay(self, idle: bytes) -> None:
        """From now on, send each answer one cycle late. The answer `idle` fills the first cycle."""
        self._held_back = idle

    @property
    def adds_delay(self) -> bool:
        return self._held_back is not None

    def send(self, payload: bytes) -> None:
        """Send one frame without waiting. Raises `ConnectionLost` if that is not possible.

        The socket holds many seconds of commands, so if it is full the other end is gone.
        """
        if self._held_back is not None:
            payload, self._held_back = self._held_back, payload
        data = frame(payload)
        try:
            sent = self._socket.send(data)
        except BlockingIOError:
            sent = 0
        except OSError as error:
            raise HungUp(_cause(error)) from None
        if sent < len(data):
            raise ConnectionLost("the server has stopped reading")


async def connect(host: str, port: int, greeting: bytes | None = None) -> Connection:
    """Open a connection, with `greeting` as its first frame. Raises `ConnectionLost` if no server accepts it."""
    try:
        return await trio.to_thread.run_sync(_connect, host, port, greeting, abandon_on_cancel=True)
    except (OSError, UnicodeError) as error:
        raise ConnectionLost(_cause(error)) from None


def _connect(host: str, port: int, greeting: bytes | None) -> Connection:
    """Try each of the host's addresses in turn, and send the greeting together with the end of TCP's handshake.

    A sync SimSpark hangs on a greeting that comes a few cycles after the connection. With quick ACKs off, Linux ends
    the handshake with the first data, so the server sees both at the same moment.
    """
    failure = OSError()
    for family, kind, protocol, _, address in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM):
        candidate = socket.socket(family, kind, protocol)
        try:
            candidate.settimeout(_CONNECT_SECONDS)
            candidate.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if greeting and _QUICK_ACK:
                candidate.setsockopt(socket.IPPROTO_TCP, _QUICK_ACK, 0)
            candidate.connect(address)
            candidate.sendall(frame(greeting) if greeting else b"")
        except OSError as error:
            candidate.close()
            failure = error
        else:
            return Connection(candidate)
    raise failure


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
