"""The handshake for one robot: greet the server, introduce the robot, and wait for a percept that names our side."""

from typing import NamedTuple

import trio

from agents.platform import DelayProbe, Joining, Platform
from comms.recognising import monitor_port_mistake
from soccer.play_modes import Side
from team.connection.link import Connection, ConnectionLost, HungUp

# The confirmation comes two cycles after `init`. The seconds are for a server that runs flat out and waits for nobody.
_REFUSED_AFTER_CYCLES = 25
_REFUSED_AFTER_SECONDS = 0.5
_NUDGE_SECONDS = 0.08  # between two idle messages to a server that has not answered yet


class Refused(ConnectionLost):
    """The server did not accept `init`. It never says why."""

    def __init__(self) -> None:
        super().__init__("the server refused `init`")


class Silent(ConnectionLost):
    """The server has sent nothing for too long."""

    def __init__(self, seconds: float) -> None:
        super().__init__(f"no percept came in {seconds:g} s")


class WrongServer(Exception):
    """The team cannot play here, however often it tries. The message completes "The server at HOST:PORT ..."."""


class MonitorPort(ConnectionLost):
    """The port is a server's, but for monitors."""


class Joined(NamedTuple):
    """The result of a handshake: the robot is on the field."""

    connection: Connection
    side: Side
    server_time: float  # s
    unanswered: list[bytes]  # the percepts that the player has yet to answer


async def join(connection: Connection, platform: Platform, joining: Joining, patience: float) -> Joined:
    """Finish the handshake on a connection that has sent the greeting.

    Raises `ConnectionLost` if the server is silent for `patience` seconds, and `Refused` if it never names our side.
    """
    if joining.introduction is None:
        payloads = await _await_first_percepts(connection, platform, joining, patience)
    else:
        _check_port(await first_frame(connection, platform.idle, patience))
        connection.send(joining.introduction)
        payloads = await _receive(connection, patience)

    cycles = 0
    deadline = trio.current_time() + _REFUSED_AFTER_SECONDS
    while cycles < _REFUSED_AFTER_CYCLES or trio.current_time() < deadline:
        for index, percept in enumerate(map(platform.decode, payloads)):
            if side := joining.confirmation(percept):
                return Joined(connection, side, percept.time, payloads[index:])
        cycles += len(payloads)
        connection.send(platform.idle)
        payloads = await _receive(connection, patience)
    raise Refused


async def _await_first_percepts(
    connection: Connection, platform: Platform, joining: Joining, patience: float
) -> list[bytes]:
    """Return the first percepts of a server whose greeting is the `init`, once they show that we can play there."""
    try:
        payloads = await _receive(connection, patience)
    except HungUp:
        raise Refused from None
    _check_port(payloads[0])
    if joining.field_mistake and (mistake := joining.field_mistake(platform.decode(payloads[0]))):
        raise WrongServer(mistake)
    if joining.delay_probe and len(payloads) == 1:  # a server that has sent two does not wait for answers
        return await _match_delay(connection, platform, joining.delay_probe, patience)
    return payloads


async def _match_delay(connection: Connection, platform: Platform, probe: DelayProbe, patience: float) -> list[bytes]:
    """Probe whether the server applies commands at once, and return the percepts that came meanwhile.

    The skills expect one cycle of delay. If the very next percept shows the probe's movement, the connection adds it.
    """
    connection.send(probe.command)
    payloads = await _receive(connection, patience)
    if probe.has_moved(platform.decode(payloads[0])):
        connection.add_delay(platform.idle)
    return payloads


async def first_frame(connection: Connection, idle: bytes, patience: float) -> bytes:
    """Return the server's first frame, and keep sending `idle` until it comes.

    A sync SimSpark with no other robot sleeps a second in each cycle, unless something arrives to wake it.
    """
    for _ in range(round(patience / _NUDGE_SECONDS)):
        with trio.move_on_after(_NUDGE_SECONDS):
            return (await connection.receive())[0]
        connection.send(idle)
    raise Silent(patience)


def _check_port(frame: bytes) -> None:
    if mistake := monitor_port_mistake(frame):
        raise MonitorPort(mistake)


async def _receive(connection: Connection, patience: float) -> list[bytes]:
    with trio.move_on_after(patience):
        return await connection.receive()
    raise Silent(patience)
