"""What a T1 learns about the MuJoCo server in its first two cycles: its field, and whether it delays commands."""

import numpy as np

from agents.platform import DelayProbe
from agents.t1.motion.posture import FIRM
from comms.action import Action
from comms.mujoco.commands import write_action
from comms.mujoco.percept import Percept
from soccer.competitions import MUJOCO
from soccer.play_modes import Side
from soccer.t1 import JOINT_COUNT, JOINTS

_BORDER = 3.0  # metres outside the touch line at which the server puts a new robot
_FIFA_HALF_WIDTH = 34.0  # metres
_PLACE_TOLERANCE = 0.5  # metres

# A new robot has all its joints at 0, and gravity hardly turns these four. The targets are in radians.
_TWITCH = {"neck_yaw": 0.1, "neck_pitch": -0.1, "left_arm_twist": 0.1, "right_arm_twist": -0.1}
_NOTICEABLE_SHARE = 0.1  # of the way to a target; a motor covers several times as much in one cycle


def field_mistake(first: Percept) -> str | None:
    """Say what is wrong and what to do, if the robot's first place shows that the server has the large field."""
    half_width = abs(first.position[1]) - _BORDER
    if abs(half_width - _FIFA_HALF_WIDTH) > _PLACE_TOLERANCE:
        return None
    ours = f"{2 * MUJOCO.field.half_length:g} x {2 * MUJOCO.field.half_width:g} m"
    return (
        f"has the FIFA field of 105 x 68 m, but this team plays on the league's field of {ours}.\n"
        "Start the server without `--field fifa` and `--rules fifa`, or with `--field fifa7vs7`"
    )


def _twitch_command() -> bytes:
    """Command every motor, since those of a new robot may hold any value."""
    targets = np.zeros(JOINT_COUNT)
    for name, target in _TWITCH.items():
        targets[JOINTS.index(name)] = target
    return write_action(Action(np.column_stack([targets, FIRM.stiffness, FIRM.damping])), Side.LEFT)


def _has_twitched(percept: Percept) -> bool:
    return all(percept.joints[JOINTS.index(name)] / target > _NOTICEABLE_SHARE for name, target in _TWITCH.items())


DELAY_PROBE = DelayProbe(_twitch_command(), _has_twitched)
