"""The team's beliefs and plans as drawings in RoboViz, over its UDP protocol. It works in the world frame."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import trio

from basics.errors import UserError, printable
from soccer.play_modes import Side
from team.observation.kinds import Observation, Snapshot
from team.observation.stream import Stream

DEFAULT_PORT = 32769

_MAX_PACKET = 512  # bytes; RoboViz reads no more
_PERIOD = 0.2  # seconds between two drawings

# The first two bytes of each command.
_SWAP_BUFFERS = b"\0\0"
_CIRCLE = b"\1\0"
_LINE = b"\1\1"
_LABEL = b"\2\0"

_BLUE = bytes((86, 180, 233))
_YELLOW = bytes((240, 228, 66))
_WHITE = bytes((255, 255, 255))
_ORANGE = bytes((230, 159, 0))


def parse_address(text: str) -> tuple[str, int]:
    host, _, port = text.partition(":")
    if not host or (port and not (port.isdecimal() and 0 < int(port) < 65536)):
        raise UserError(f"Expected RoboViz as HOST or HOST:PORT, like 127.0.0.1, not '{printable(text)}'.")
    return host, int(port or DEFAULT_PORT)


async def draw_in_roboviz(stream: Stream, host: str, port: int) -> None:
    """Send each player's drawings until cancelled. Nobody needs to be listening."""
    with trio.socket.socket(type=trio.socket.SOCK_DGRAM) as socket:
        try:
            await socket.connect((host, port))
        except (OSError, UnicodeError) as error:
            stream.notify("warning", "no drawing", f"cannot reach RoboViz at {host}:{port}: {error}")
            return

        async def send(batch: list[Observation]) -> None:
            latest = {each.number: each for each in batch if isinstance(each, Snapshot)}
            for snapshot in latest.values():
                with suppress(OSError):
                    for packet in _packets(_drawings(snapshot)):
                        await socket.send(packet)

        with stream.subscribe(Snapshot) as subscription:
            await subscription.feed(send, _PERIOD)


class _DrawingSet:
    """The commands for one player's drawings, which RoboViz can hide. Points are in metres, in the team's frame."""

    def __init__(self, side: str, number: int) -> None:
        self.commands: list[bytes] = []
        self._name = f"eleven.{side}.{number}.\0".encode()  # the last dot keeps 1 from being a prefix of 10
        self._sign = Side(side).sign

    def circle(self, centre: Sequence[float], radius: float, colour: bytes, thickness: float) -> None:
        self._add(_CIRCLE, self._place(centre), _numbers(radius, thickness), colour)

    def line(self, start: Sequence[float], end: Sequence[float], colour: bytes, thickness: float) -> None:
        self._add(_LINE, self._place(start), _numbers(0), self._place(end), _numbers(0, thickness), colour)

    def label(self, point: Sequence[float], height: float, text: str, colour: bytes) -> None:
        self._add(_LABEL, self._place(point), _numbers(height), colour, text.encode(), b"\0")

    def show(self) -> None:
        self._add(_SWAP_BUFFERS)

    def _add(self, *pieces: bytes) -> None:
        self.commands.append(b"".join(pieces) + self._name)

    def _place(self, point: Sequence[float]) -> bytes:
        return _numbers(self._sign * point[0], self._sign * point[1])


def _numbers(*values: float) -> bytes:
    """Write each number as six characters, as RoboViz reads them."""
    return b"".join(f"{value:6f}"[:6].encode() for value in values)


def _drawings(snapshot: Snapshot) -> list[bytes]:
    """Return the commands that draw a player's pose, role and path. One that goes for the ball is yellow."""
    drawings = _DrawingSet(snapshot.side, snapshot.number)
    decision, pose, ball = snapshot.decision, snapshot.pose, snapshot.ball
    move = decision["move"]
    goes_for_ball = decision["reason"]["goes_for_ball"]
    colour = _YELLOW if goes_for_ball else _BLUE
    if None not in pose:
        x, y, heading = pose
        nose = x + 0.4 * math.cos(heading), y + 0.4 * math.sin(heading)
        drawings.circle(pose, 0.2 + (snapshot.uncertainty or 0.0), colour, thickness=2)
        drawings.line(pose, nose, colour, thickness=2)
        drawings.label(pose, height=0.8, text=decision["lineup"]["names"][decision["role"]], colour=colour)
        way = [pose, *move["path"], move["target"]] if move["target"] else []
        for start, end in itertools.pairwise(way):
            drawings.line(start, end, _WHITE, thickness=1)
    if goes_for_ball and ball:
        drawings.circle(ball["resting_place"], 0.15, _ORANGE, thickness=2)
        if move["choice"]:
            drawings.line(ball["position"], move["choice"]["target"], _ORANGE, thickness=3)
    drawings.show()
    return drawings.commands


def _packets(commands: list[bytes]) -> Iterator[bytes]:
    packet = b""
    for command in commands:
        if len(packet) + len(command) > _MAX_PACKET:
            yield packet
            packet = b""
        packet += command
    yield packet
