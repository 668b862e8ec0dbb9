"""Finds out whether a server that we cannot join is the other platform's.

A platform is a kind of server with its robot: SimSpark or MuJoCo. The probe is a first frame to which the two react
differently, as `comms.recognising` explains.
"""

import trio

from agents.platform import Platform
from basics.errors import UserError
from comms.framing import ProtocolError
from comms.recognising import PROBE, platform_answering
from team.connection.handshake import first_frame
from team.connection.link import ConnectionLost, HungUp, connect

_PROBE_SECONDS = 15.0  # to wait for the answer to the probe; a busy SimSpark takes seconds to load its first robot
_SILENT_SECONDS = 0.5  # that a connection must last in silence, to show that a server is behind it


async def check_platform(ours: Platform, host: str, port: int, blocked_seconds: float = 0.0) -> None:
    """Raise UserError if the server behaves like another platform's.

    `blocked_seconds` is how long another connection of ours may still keep the server from answering.
    """
    try:
        answer = await _probe(ours, host, port, blocked_seconds + _PROBE_SECONDS)
        if answer is None:
            await _stay_silent(host, port)
    except (ConnectionLost, ProtocolError):
        return
    found = platform_answering(answer)
    if found and found != ours.competition.name:
        raise UserError(
            f"The server at {host}:{port} behaves like the platform {found}, "
            f"but this team is set for {ours.competition.name}.\n"
            f"Give `--platform {found}` and a configuration for it, or the port of a {ours.title} server."
        )


async def _probe(ours: Platform, host: str, port: int, patience: float) -> bytes | None:
    """Return the server's answer to the probe, or None if it hangs up."""
    connection = await connect(host, port, PROBE)
    try:
        return await first_frame(connection, ours.idle, patience)
    except HungUp:
        return None
    finally:
        await connection.hang_up()


async def _stay_silent(host: str, port: int) -> None:
    """Raise HungUp if the other end hangs up on silence too, as a tunnel does whose server is not running yet."""
    connection = await connect(host, port)
    try:
        with trio.move_on_after(_SILENT_SECONDS):
            await connection.receive()
    finally:
        await connection.hang_up()
