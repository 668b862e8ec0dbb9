"""What a robot says to the server, as text on the wire."""

import math

from comms.action import Action
from comms.template import NUMBER, fill, optional
from soccer.nao import EFFECTORS

SYN = b"(syn)"

_SPEEDS = "".join(optional(f"({name} {NUMBER})") for name in EFFECTORS).encode()


def scene_command(robot_type: int) -> bytes:
    return b"(scene rsg/agent/nao/nao_hetero.rsg %d)" % robot_type


def init_command(number: int, team_name: str) -> bytes:
    return f"(init (unum {number}) (teamname {team_name}))".encode()


def write_action(action: Action) -> bytes:
    """The payload for `action`. It always ends in `(syn)`, which a real-time server ignores."""
    speeds, parts = b"" if action.motors is None else fill(_SPEEDS, action.motors, 4), []
    if action.beam is not None:
        parts.append(f"(beam {action.beam.x:.3f} {action.beam.y:.3f} {math.degrees(action.beam.heading):.2f})")
    if action.request_pass:
        parts.append("(pass)")
    if action.say is not None:
        parts.append(f"(say {action.say})")
    return speeds + "".join(parts).encode() + SYN
