"""Carries messages between the supervisor and a player's process. Neither ever waits for the other."""

import pickle
import socket
from contextlib import suppress
from typing import Any

from comms.framing import FrameReader, frame

_READ_BYTES = 2**18
_MAX_MESSAGE_BYTES = 2**32  # All that a frame can hold. A new configuration comes with every network of the player.


class Pipe:
    """One end of a private pair of sockets. Nobody else can write to it, which is why it may trust pickles."""

    def __init__(self, end: socket.socket) -> None:
        end.setblocking(False)
        self._socket = end
        self._frames = FrameReader(_MAX_MESSAGE_BYTES)
        self.unsent = bytearray()

    def fileno(self) -> int:
        return self._socket.fileno()

    def send(self, message: object) -> None:
        self.unsent += frame(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        self.flush()

    def flush(self) -> None:
        """Send as much of what is waiting as the socket has room for."""
        if self.unsent:
            with suppress(OSError):  # full for now, or closed, which `receive` reports
                del self.unsent[: self._socket.send(self.unsent)]

    def receive(self) -> list[Any]:
        """Return the messages that have arrived. Raises EOFError once the other process has gone."""
        try:
            data = self._socket.recv(_READ_BYTES)
        except BlockingIOError:
            return []
        except OSError:
            data = b""
        if not data:
            raise EOFError
        return list(map(pickle.loads, self._frames.feed(data)))
