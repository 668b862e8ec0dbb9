"""What a T1 asks of the server in one cycle, and its text on the wire."""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from comms.template import NUMBER, fill, optional
from soccer.geometry import Pose

SYN = b"(syn)"  # an empty answer. A server in sync mode takes exactly one answer for each percept

_LIMBS = (("he", 2), ("lae", 4), ("rae", 4), ("te", 1), ("lle", 6), ("rle", 6))
MOTORS = tuple(f"{limb}{place}" for limb, count in _LIMBS for place in range(1, count + 1))
TARGET, STIFFNESS, DAMPING = range(3)  # the columns of `Action.motors`

_MOTOR_TEXT = "".join(optional(f"({name} {NUMBER} 0 {NUMBER} {NUMBER} 0)") for name in MOTORS).encode()
_WIRE_UNITS = np.array([180 / math.pi, 1.0, 1.0])  # the gains are per radian, though the target is in degrees


class Action(NamedTuple):
    """A motor's torque is `stiffness (target - angle) - damping speed`, which the server renews every 5 ms."""

    motors: Floats | None = None  # (23, 3), in the order of `MOTORS`; a NaN keeps that motor's command in force
    say: str | None = None  # up to 10 bytes, in padded base 64
    beam: Pose | None = None  # y is the world's for both teams; the server turns x and the heading for the right one


def init_command(number: int, team_name: str) -> bytes:
    return f"(init T1 {team_name} {number})".encode()


def write_action(action: Action) -> bytes:
    text = b"" if action.motors is None else fill(_MOTOR_TEXT, (action.motors * _WIRE_UNITS).ravel(), 2)
    if action.beam is not None:
        text += f"(beam {action.beam.x:.3f} {action.beam.y:.3f} {math.degrees(action.beam.heading):.2f})".encode()
    if action.say is not None:
        text += f"(SPK say 100 {action.say})".encode()
    return text or SYN
