"""The handshake for one robot: wait for a percept, send `init`, and wait for the server to confirm it."""

from typing import NamedTuple

import trio

from comms.simspark.commands import SYN, init_command
from comms.simspark.percept_reader import read_percept
from soccer.play_modes import Side
from team.connection.link import Connection, ConnectionLost

# The confirmation comes two cycles after `init`. The seconds are for a server that runs flat out and waits for nobody.
_REFUSED_AFTER_CYCLES = 25
_REFUSED_AFTER_SECONDS = 0.5
_NUDGE_SECONDS = 0.08


class Refused(ConnectionLost):
    """The server ignored `init`. It never says why."""


class Joined(NamedTuple):
    connection: Connection
    side: Side
    server_time: float
    unanswered: list[bytes]  # the percepts from the confirmation on


async def join(connection: Connection, number: int, team_name: str, patience: float) -> Joined:
    """On a connection that has sent `scene`. It gives up when the server is silent for `patience` seconds."""
    first = await _first_percepts(connection, patience)
    if b"(FieldLength" in first[0]:
        raise ConnectionLost("it is a monitor port; the agent port is usually 100 lower")
    connection.send(init_command(number, team_name) + SYN)
    return await _confirmation(connection, patience)


async def _first_percepts(connection: Connection, patience: float) -> list[bytes]:
    """A sync server with no other robot sleeps a second in each cycle, unless something arrives to wake it."""
    for _ in range(round(patience / _NUDGE_SECONDS)):
        with trio.move_on_after(_NUDGE_SECONDS):
            return await connection.receive()
        connection.send(SYN)
    raise _silence(patience)


async def _confirmation(connection: Connection, patience: float) -> Joined:
    cycles, deadline = 0, trio.current_time() + _REFUSED_AFTER_SECONDS
    while cycles < _REFUSED_AFTER_CYCLES or trio.current_time() < deadline:
        payloads = await _receive(connection, patience)
        for index, percept in enumerate(map(read_percept, payloads)):
            if percept.identity:
                return Joined(connection, percept.identity.side, percept.time, payloads[index:])
        cycles += len(payloads)
        connection.send(SYN)
    raise Refused("the server refused `init`")


async def _receive(connection: Connection, patience: float) -> list[bytes]:
    with trio.move_on_after(patience):
        return await connection.receive()
    raise _silence(patience)


def _silence(seconds: float) -> ConnectionLost:
    return ConnectionLost(f"no percept came in {seconds:g} s")
