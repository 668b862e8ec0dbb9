"""Writes a NAO's `Action` as SimSpark's commands."""

import math

from comms.action import Action
from comms.template import NUMBER, fill, optional
from soccer.nao import EFFECTORS

SYN = b"(syn)"  # tells a server in sync mode that the agent has finished this cycle

_SPEEDS = "".join(optional(f"({name} {NUMBER})") for name in EFFECTORS).encode()


def scene_command(robot_type: int) -> bytes:
    """Return the command that creates a robot. It is an agent's first."""
    return b"(scene rsg/agent/nao/nao_hetero.rsg %d)" % robot_type


def init_command(number: int, team_name: str) -> bytes:
    """Return the command that joins the new robot to a team."""
    return f"(init (unum {number}) (teamname {team_name}))".encode()


def write_action(action: Action) -> bytes:
    """Return the payload for one cycle's action. It ends in `(syn)`, which a real-time server ignores."""
    speeds, say, beam, request_pass = action
    payload = b"" if speeds is None else fill(_SPEEDS, speeds, 4)
    if beam is not None:
        payload += b"(beam %.3f %.3f %.2f)" % (beam.x, beam.y, math.degrees(beam.heading))
    if request_pass:
        payload += b"(pass)"
    if say is not None:
        payload += b"(say %s)" % say.encode()
    return payload + SYN
