"""A relay between a team and a server that times every answer from outside, as the server sees it."""

import math
import selectors
import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import cast

from comms.framing import FrameReader
from lab.matches.server_address import ServerAddress


@dataclass
class _Robot:
    player: socket.socket
    server: socket.socket
    percepts: FrameReader = field(default_factory=FrameReader)
    unanswered: list[float] = field(default_factory=list)  # when each was handed on


class Stopwatch:
    """The relay. `delays` has the seconds until each percept was answered, or infinity if it got no answer."""

    def __init__(self, server: ServerAddress) -> None:
        self._server = server
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = ServerAddress("127.0.0.1", self._listener.getsockname()[1], 0)
        self.delays: list[float] = []
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._closing = False
        self._thread = threading.Thread(target=self._relay, daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing = True
        self._thread.join()
        for key in list(self._selector.get_map().values()):
            cast(socket.socket, key.fileobj).close()
        self._selector.close()

    def _relay(self) -> None:
        while not self._closing:
            for key, _ in self._selector.select(0.1):
                if key.data is None:
                    with suppress(OSError):
                        self._admit(self._listener.accept()[0])
                elif key.data.player.fileno() >= 0:
                    self._pass_on(key.data, key.fileobj is key.data.server)

    def _admit(self, player: socket.socket) -> None:
        scene = player.recv(2**16)
        server = socket.create_connection((self._server.host, self._server.agent_port))
        server.sendall(scene)
        robot = _Robot(player, server)
        for end in (player, server):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._selector.register(end, selectors.EVENT_READ, robot)

    def _pass_on(self, robot: _Robot, from_server: bool) -> None:
        source, target = (robot.server, robot.player) if from_server else (robot.player, robot.server)
        try:
            data = source.recv(2**16)
            now = time.perf_counter()
            source.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
            target.sendall(data)
        except OSError:
            data = b""
        if not data:
            for end in (source, target):
                self._selector.unregister(end)
                end.close()
        elif from_server:
            robot.unanswered += [now] * len(robot.percepts.feed(data))
        elif robot.unanswered:
            self.delays += [now - robot.unanswered[0]] + [math.inf] * (len(robot.unanswered) - 1)
            robot.unanswered.clear()
