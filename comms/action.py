"""What a robot asks of the server in one cycle."""

from typing import NamedTuple

from basics.arrays import Floats
from soccer.geometry import Pose


class Action(NamedTuple):
    motors: Floats | None = None  # in the platform's own form; for the NAO (24,) rad/s, where NaN keeps a speed
    say: str | None = None
    beam: Pose | None = None  # in the team's frame
    request_pass: bool = False
