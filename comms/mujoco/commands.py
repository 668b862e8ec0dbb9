"""An `Action` of a T1 on the wire.

Its `motors` are a (23, 3) array in the order of `MOTORS`, and a NaN keeps that motor's command in force. The torque is
`stiffness (target - angle) - damping speed`, which the server renews every 5 ms. Its `say` is 10 bytes in base 64.
"""

import math

import numpy as np

from comms.action import Action
from comms.template import NUMBER, fill, optional
from soccer.play_modes import Side

SYN = b"(syn)"  # an empty answer. A server in sync mode takes exactly one answer for each percept

_LIMBS = (("he", 2), ("lae", 4), ("rae", 4), ("te", 1), ("lle", 6), ("rle", 6))
MOTORS = tuple(f"{limb}{place}" for limb, count in _LIMBS for place in range(1, count + 1))
TARGET, STIFFNESS, DAMPING = range(3)  # the columns of `Action.motors`

_MOTOR_TEXT = "".join(optional(f"({name} {NUMBER} 0 {NUMBER} {NUMBER} 0)") for name in MOTORS).encode()
_WIRE_UNITS = np.array([180 / math.pi, 1.0, 1.0])  # the gains are per radian, though the target is in degrees


def init_command(number: int, team_name: str) -> bytes:
    return f"(init T1 {team_name} {number})".encode()


def write_action(action: Action, side: Side) -> bytes:
    """The server turns the x and the heading of a beam round for the right team, but not its y."""
    text = b"" if action.motors is None else fill(_MOTOR_TEXT, (action.motors * _WIRE_UNITS).ravel(), 2)
    if action.beam is not None:
        x, y, heading = action.beam
        text += f"(beam {x:.3f} {side.sign * y:.3f} {math.degrees(heading):.2f})".encode()
    if action.say is not None:
        text += f"(SPK say 100 {action.say})".encode()
    return text or SYN
