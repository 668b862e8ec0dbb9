"""The rig on a running server: an agent's socket for the robot, and a monitor's for the truth and the trainer."""

import contextlib
import select
import socket
import time
from collections import deque
from collections.abc import Sequence

import numpy as np

from basics.errors import UserError
from comms.action import Action
from comms.framing import FrameReader, frame
from comms.monitor.snapshot import Foul, FoulKind, PartPose, Snapshot, Triple
from comms.simspark import trainer
from comms.simspark.commands import SYN, init_command, scene_command, write_action
from comms.simspark.monitor_reader import MonitorReader
from comms.simspark.percept import Percept
from comms.simspark.percept_reader import read_percept
from lab.matches.server_address import ServerAddress
from lab.rig.base import NUMBER, PARKED_BALL, TEAM_NAME, Rig
from soccer.geometry import Point
from soccer.nao import HEAD, JOINT_COUNT, TORSO
from soccer.play_modes import PlayMode, Side

PATIENCE = 20.0  # seconds of silence from the server
THAW_CYCLES = 60  # a self-collision freezes joints for one second
ROLL_CYCLES = 600  # the longest wait for the ball to stop


class ServerLost(UserError):
    """The server has ended or hangs, or has dropped the robot."""


class _Connection:
    """A blocking, framed connection."""

    def __init__(self, host: str, port: int) -> None:
        self._where = f"{host}:{port}"
        try:
            self.socket = socket.create_connection((host, port), PATIENCE)
        except OSError as error:
            raise UserError(f"No server answers at {self._where}. Start one, or leave out --server.") from error
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._reader = FrameReader()
        self._frames: deque[bytes] = deque()

    def send(self, payload: bytes) -> None:
        with contextlib.suppress(OSError):  # the next read says so
            self.socket.sendall(frame(payload))

    def has_more(self, wait: float = 0.0) -> bool:
        return bool(self._frames or select.select([self.socket], [], [], wait)[0])

    def receive(self) -> bytes:
        while not self._frames:
            try:
                if hasattr(socket, "TCP_QUICKACK"):  # the server waits for each acknowledgement
                    self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
                data = self.socket.recv(1 << 16)
            except OSError:
                data = b""
            if not data:
                raise ServerLost(f"The server at {self._where} stopped answering.")
            self._frames += self._reader.feed(data)
        return self._frames.popleft()


class ServerRig(Rig):
    """A NAO on a real server. Its monitor stream shows every second cycle, so the truth is off by up to 40 ms, 5 mm."""

    def __init__(self, robot_type: int, address: ServerAddress) -> None:
        self.robot_type = robot_type
        self.last_frame = b""
        self._new_fouls: list[Foul] = []
        with contextlib.ExitStack() as opened:
            self._agent = _Connection(address.host, address.agent_port)
            opened.enter_context(self._agent.socket)
            self._join()
            self._monitor = _Connection(address.host, address.monitor_port)
            opened.enter_context(self._monitor.socket)
            self._watch(address.monitor_port)
            self._sockets = opened.pop_all()

    def _watch(self, port: int) -> None:
        self._reader = MonitorReader()
        self._agent.send(SYN)
        deadline = time.monotonic() + PATIENCE
        while not self._monitor.has_more():
            if time.monotonic() > deadline:
                raise UserError(f"Nothing comes from the monitor port {port}. Restart the server.")
            self._agent.receive()
            self._agent.send(SYN)
        self._snapshot = self._reader.read(self._monitor.receive())
        self._self_collisions = 0
        self._percept = read_percept(self._agent.receive())

    def _join(self) -> None:
        self._agent.send(scene_command(self.robot_type))
        for _ in range(int(PATIENCE / 0.02)):
            if self._agent.has_more(0.02):
                break
            self._agent.send(SYN)
        self._agent.receive()
        self._agent.send(init_command(NUMBER, TEAM_NAME) + SYN)
        for _ in range(20):
            identity = read_percept(self._agent.receive()).identity
            if identity is not None and identity.side is Side.LEFT:
                return
            self._agent.send(SYN)
        raise UserError(f"The server did not take {TEAM_NAME} {NUMBER} on the left. Use one that no team has joined.")

    def reset(self, seed: int) -> Percept:
        self._idle(THAW_CYCLES if self._self_collisions else 0)
        self.place_ball(PARKED_BALL)
        self._monitor.send(trainer.set_time(0.0) + trainer.set_play_mode(PlayMode.PLAY_ON))
        percept = self._stand_up(self._percept)
        self._self_collisions = 0
        return percept

    def step(self, action: Action) -> Percept:
        self._agent.send(write_action(action))
        self.last_frame = self._agent.receive()
        self._percept = read_percept(self.last_frame)
        while self._monitor.has_more():
            self._snapshot = self._reader.read(self._monitor.receive())
            self._new_fouls += self._snapshot.fouls
            self._self_collisions += sum(foul.kind is FoulKind.SELF_COLLISION for foul in self._snapshot.fouls)
        if self._percept.game.time > 250:  # keep the half from ending
            self._monitor.send(trainer.set_time(0.0))
        return self._percept

    def place_robot(self, position: Sequence[float], heading: float) -> None:
        self._monitor.send(trainer.place_robot(Side.LEFT, NUMBER, position, heading))

    def place_ball(self, position: Sequence[float], velocity: Sequence[float] = (0.0, 0.0, 0.0)) -> None:
        self._monitor.send(trainer.place_ball(position, velocity))

    def part(self, part: int = TORSO) -> PartPose:
        robot = self._snapshot.robot(Side.LEFT, NUMBER)
        if robot is None:
            raise ServerLost("The robot is missing from the server's monitor stream.")
        return robot.torso if part == TORSO else robot.head if part == HEAD else robot.parts()[part]

    def take_snapshot(self) -> Snapshot:
        """Return the last frame of the monitor stream, with the fouls since the last call."""
        fouls = tuple(self._new_fouls)
        self._new_fouls = []
        return self._snapshot._replace(fouls=fouls)

    @property
    def ball(self) -> Triple:
        return self._snapshot.ball

    @property
    def self_collisions(self) -> int:
        return self._self_collisions

    def resting_place(self) -> Point:
        for _ in range(ROLL_CYCLES // 25):
            before = Point(*self.ball[:2])
            self._idle(25)
            if before.distance_to(Point(*self.ball[:2])) < 0.015:
                break
        return Point(*self.ball[:2])

    def close(self) -> None:
        self._sockets.close()

    def _idle(self, cycles: int) -> None:
        for _ in range(cycles):
            self.step(Action(np.zeros(JOINT_COUNT)))
