"""Robots on a running MuJoCo server in sync mode, stepped from one thread with blocking sockets."""

import select
import socket
import time
from collections.abc import Callable, Mapping
from contextlib import suppress

from basics.errors import UserError
from comms.action import Action
from comms.framing import FrameReader, frame
from comms.monitor.snapshot import Snapshot
from comms.mujoco.commands import SYN, init_command, write_action
from comms.mujoco.monitor_reader import MonitorReader
from comms.mujoco.percept import Percept
from comms.mujoco.percept_reader import read_percept
from lab.matches.mujoco.server import ServerLost, take_leave
from lab.matches.server_address import ServerAddress
from soccer.play_modes import Side

_PATIENCE = 120.0  # seconds for any frame
_JOINING_PATIENCE = 300.0
_MOST_FRAMES = 50  # in one step; a server with no robots waits for nobody


class RemoteRobots:
    """Our robots on the server. Each is known by its slot, which counts the joins. All answer every percept."""

    def __init__(self, server: ServerAddress) -> None:
        self._server = server
        self._robots: list[_Connection] = []
        self._sides: list[Side] = []
        self._monitor: _Connection | None = None
        self._monitor_reader = MonitorReader()
        self.percepts: dict[int, Percept] = {}  # what the robots have yet to answer
        self.snapshots: list[Snapshot] = []  # the monitor frames of the last step: one in every second

    def join(self, team_name: str, number: int) -> int:
        """Add a robot, and return its slot. The others give empty answers meanwhile.

        The server forgets everyone's gains when it adds a robot.
        """
        newcomer = _Connection(self._server.host, self._server.agent_port)
        newcomer.send(init_command(number, team_name))
        slot = len(self._robots)
        while self._robots and not newcomer.has_frame():
            self._answer({})
            select.select([self._robots[0].socket, newcomer.socket], [], [], _PATIENCE)
            if newcomer.has_frame() and not self._robots[0].has_frame():  # it was sent just after the others' last
                newcomer.receive()
                newcomer.send(SYN)
                newcomer.has_frame(_PATIENCE)
            self._listen()
        self._robots.append(newcomer)
        self.percepts[slot] = read_percept(newcomer.receive())
        self._sides.append(self.percepts[slot].side_of(team_name) or Side.LEFT)
        return slot

    def side(self, slot: int) -> Side:
        return self._sides[slot]

    def watch(self) -> None:
        """Fill `snapshots` from now on. This slows the server by half."""
        self._monitor = _Connection(self._server.host, self._server.monitor_port)
        self._monitor_reader = MonitorReader()

    def await_robots(self, count: int, check: Callable[[], None]) -> None:
        """Give empty answers until the server has `count` robots, ours included. `check` may raise to give up."""
        self.watch()
        deadline = time.monotonic() + _JOINING_PATIENCE
        while not (self.snapshots and len(self.snapshots[-1].robots) >= count):
            check()
            if time.monotonic() > deadline:
                raise UserError(
                    f"Waited {_JOINING_PATIENCE:g} s in vain for {count} robots. Does the other team start?"
                )
            if self._monitor and not self._robots:
                self._monitor.has_frame(1.0)
            self.step({})
        if self._monitor:
            self._monitor.close()
        self._monitor = None
        self.snapshots = []

    def step(self, actions: Mapping[int, Action]) -> dict[int, Percept]:
        """Answer the last percepts, and wait for the next."""
        self._answer(actions)
        self._listen()
        return self.percepts

    def close(self) -> None:
        for link in (*self._robots, self._monitor):
            if link:
                link.close()

    def _answer(self, actions: Mapping[int, Action]) -> None:
        for slot, robot in enumerate(self._robots):
            robot.send(write_action(actions.get(slot, Action()), self._sides[slot]))

    def _listen(self) -> None:
        self.percepts = {slot: read_percept(robot.receive()) for slot, robot in enumerate(self._robots)}
        self.snapshots = []
        while self._monitor and self._monitor.has_frame() and len(self.snapshots) < _MOST_FRAMES:
            self.snapshots.append(self._monitor_reader.read(self._monitor.receive()))


class _Connection:
    def __init__(self, host: str, port: int) -> None:
        self._where = f"{host}:{port}"
        self._frames = FrameReader()
        self._waiting: list[bytes] = []
        try:
            self.socket = socket.create_connection((host, port), _PATIENCE)
        except OSError as error:
            raise self._lost(error) from None
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def send(self, payload: bytes) -> None:
        try:
            self.socket.sendall(frame(payload))
        except OSError as error:
            raise self._lost(error) from None

    def has_frame(self, patience: float = 0.0) -> bool:
        return bool(self._waiting or select.select([self.socket], [], [], patience)[0])

    def receive(self) -> bytes:
        while not self._waiting:
            try:
                data = self.socket.recv(2**18)
            except OSError as error:
                raise self._lost(error) from None
            if not data:
                raise ServerLost(f"The server at {self._where} has closed the connection.")
            self._waiting = self._frames.feed(data)
        return self._waiting.pop(0)

    def close(self) -> None:
        with self.socket, suppress(OSError):
            take_leave(self.socket)

    def _lost(self, error: OSError) -> UserError:
        return ServerLost(f"Lost the server at {self._where}: {error.strerror or error}.")
