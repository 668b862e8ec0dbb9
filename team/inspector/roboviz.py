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

_MAX_PACKET = 512  # RoboViz reads no more
_SWAP, _CIRCLE, _LINE, _LABEL = b"\0\0", b"\1\0", b"\1\1", b"\2\0"
_BLUE, _YELLOW, _WHITE, _ORANGE = bytes((86, 180, 233)), bytes((240, 228, 66)), bytes((255,) * 3), bytes((230, 159, 0))


def parse_address(text: str) -> tuple[str, int]:
    host, _, port = text.partition(":")
    if not host or (port and not (port.isdecimal() and 0 < int(port) < 65536)):
        raise UserError(f"Expected RoboViz as HOST or HOST:PORT, like 127.0.0.1, not '{printable(text)}'.")
    return host, int(port or DEFAULT_PORT)


async def draw_in_roboviz(stream: Stream, host: str, port: int) -> None:
    """Until cancelled. Nobody needs to be listening."""
    with trio.socket.socket(type=trio.socket.SOCK_DGRAM) as socket:
        try:
            await socket.connect((host, port))
        except (OSError, UnicodeError) as error:
            stream.notify("warning", "no drawing", f"cannot reach RoboViz at {host}:{port}: {error}")
            return

        async def send(batch: list[Observation]) -> None:
            for snapshot in {each.number: each for each in batch if isinstance(each, Snapshot)}.values():
                with suppress(OSError):
                    for packet in _packets(list(_drawings(snapshot))):
                        await socket.send(packet)

        with stream.subscribe(Snapshot) as subscription:
            await subscription.feed(send, 0.2)


def _drawings(snapshot: Snapshot) -> Iterator[bytes]:
    """Each player has a set of its own, which RoboViz can hide. The dot keeps 1 from being a prefix of 10."""
    name, sign = f"eleven.{snapshot.side}.{snapshot.number}.\0".encode(), Side(snapshot.side).sign

    def place(point: Sequence[float], *more: float) -> bytes:
        return b"".join(f"{value:6f}"[:6].encode() for value in (sign * point[0], sign * point[1], *more))

    decision, pose = snapshot.decision, snapshot.pose
    move, colour = decision["move"], _YELLOW if decision["is_hero"] else _BLUE
    if None not in pose:
        nose = pose[0] + 0.4 * math.cos(pose[2]), pose[1] + 0.4 * math.sin(pose[2])
        yield _CIRCLE + place(pose, 0.2 + (snapshot.uncertainty or 0.0), 2) + colour + name
        yield _LINE + place(pose, 0) + place(nose, 0, 2) + colour + name
        yield _LABEL + place(pose, 0.8) + colour + decision["lineup"]["names"][decision["role"]].encode() + b"\0" + name
        for start, end in itertools.pairwise([pose, *move["path"], *([move["target"]] if move["target"] else [])]):
            yield _LINE + place(start, 0) + place(end, 0, 1) + _WHITE + name
    if decision["is_hero"] and snapshot.ball:
        yield _CIRCLE + place(snapshot.ball["resting_place"], 0.15, 2) + _ORANGE + name
        if move["choice"]:
            yield _LINE + place(snapshot.ball["position"], 0) + place(move["choice"]["target"], 0, 3) + _ORANGE + name
    yield _SWAP + name


def _packets(commands: list[bytes]) -> Iterator[bytes]:
    packet = b""
    for command in commands:
        if len(packet) + len(command) > _MAX_PACKET:
            yield packet
            packet = b""
        packet += command
    yield packet
