"""The handshake for one robot: greet the server, introduce the robot, and wait for a percept that names our side."""

from typing import NamedTuple

import trio

from agents.platform import Joining, Platform
from comms.recognising import monitor_port_mistake
from soccer.play_modes import Side
from team.connection.link import Connection, ConnectionLost, HungUp

# The confirmation comes two cycles after `init`. The seconds are for a server that runs flat out and waits for nobody.
_REFUSED_AFTER_CYCLES = 25
_REFUSED_AFTER_SECONDS = 0.5
_NUDGE_SECONDS = 0.08


class Refused(ConnectionLost):
    """The server did not accept `init`. It never says why."""

    def __init__(self) -> None:
        super().__init__("the server refused `init`")


class Joined(NamedTuple):
    connection: Connection
    side: Side
    server_time: float
    unanswered: list[bytes]  # the percepts from the confirmation on


async def join(connection: Connection, platform: Platform, joining: Joining, patience: float) -> Joined:
    """On a connection that has sent the greeting. It gives up when the server is silent for `patience` seconds."""
    if joining.introduction is None:
        try:
            payloads = await _receive(connection, patience)
        except HungUp:
            raise Refused from None
        _check_port(payloads[0])
    else:
        _check_port(await first_frame(connection, platform.idle, patience))
        connection.send(joining.introduction)
        payloads = await _receive(connection, patience)

    cycles, deadline = 0, trio.current_time() + _REFUSED_AFTER_SECONDS
    while cycles < _REFUSED_AFTER_CYCLES or trio.current_time() < deadline:
        for index, percept in enumerate(map(platform.decode, payloads)):
            if side := joining.confirmation(percept):
                return Joined(connection, side, percept.time, payloads[index:])
        cycles += len(payloads)
        connection.send(platform.idle)
        payloads = await _receive(connection, patience)
    raise Refused


async def first_frame(connection: Connection, idle: bytes, patience: float) -> bytes:
    """A sync SimSpark with no other robot sleeps a second in each cycle, unless something arrives to wake it."""
    for _ in range(round(patience / _NUDGE_SECONDS)):
        with trio.move_on_after(_NUDGE_SECONDS):
            return (await connection.receive())[0]
        connection.send(idle)
    raise _silence(patience)


def _check_port(frame: bytes) -> None:
    if mistake := monitor_port_mistake(frame):
        raise ConnectionLost(mistake)


async def _receive(connection: Connection, patience: float) -> list[bytes]:
    with trio.move_on_after(patience):
        return await connection.receive()
    raise _silence(patience)


def _silence(seconds: float) -> ConnectionLost:
    return ConnectionLost(f"no percept came in {seconds:g} s")
