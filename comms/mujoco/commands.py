"""Writes a T1's `Action` as the MuJoCo server's commands.

`Action.motors` is a (23, 3) array with one row for each of `MOTORS`: the target angle in radians, the stiffness and the
damping. A NaN keeps that motor's last command in force. The server runs a PD controller every 5 ms:

    torque = stiffness * (target - angle) - damping * speed

`Action.say` is 10 bytes in base 64.
"""

import math

import numpy as np

from comms.action import Action
from comms.template import NUMBER, fill, optional
from soccer.play_modes import Side

SYN = b"(syn)"  # an empty answer. A server in sync mode takes exactly one answer for each percept

# The server's prefix for each limb's motors, and their count: head, left arm, right arm, waist, left leg, right leg.
_LIMBS = (("he", 2), ("lae", 4), ("rae", 4), ("te", 1), ("lle", 6), ("rle", 6))
MOTORS = tuple(f"{limb}{place}" for limb, count in _LIMBS for place in range(1, count + 1))
TARGET, STIFFNESS, DAMPING = range(3)  # the columns of `Action.motors`

_MOTOR_TEXT = "".join(optional(f"({name} {NUMBER} 0 {NUMBER} {NUMBER} 0)") for name in MOTORS).encode()
_WIRE_UNITS = np.array([180 / math.pi, 1.0, 1.0])  # the gains are per radian, though the target is in degrees


def init_command(number: int, team_name: str) -> bytes:
    """Return the command that creates a T1 and joins it to a team."""
    return f"(init T1 {team_name} {number})".encode()


def write_action(action: Action, side: Side) -> bytes:
    """Return the payload for one cycle's action.

    The server mirrors the x and the heading of a beam for the right team, but not its y. So y is mirrored here.
    """
    text = b"" if action.motors is None else fill(_MOTOR_TEXT, (action.motors * _WIRE_UNITS).ravel(), 2)
    if action.beam is not None:
        x, y, heading = action.beam
        text += f"(beam {x:.3f} {side.sign * y:.3f} {math.degrees(heading):.2f})".encode()
    if action.say is not None:
        text += f"(SPK say 100 {action.say})".encode()
    return text or SYN
