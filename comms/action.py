"""What a robot asks of the server in one cycle."""

from typing import NamedTuple

from basics.arrays import Floats
from soccer.geometry import Pose


class Action(NamedTuple):
    """One cycle's commands. A field that is None sends nothing."""

    # For the NAO, 24 joint speeds in rad/s, where NaN keeps a joint's speed. For the T1, see `comms.mujoco.commands`.
    motors: Floats | None = None
    say: str | None = None  # a message for the team-mates
    beam: Pose | None = None  # where the server should put the robot, in the team's frame
    request_pass: bool = False  # whether to ask the referee for pass mode
