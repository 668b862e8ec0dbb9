"""What a decision maker can ask of the behaviours. Points are in the team's frame."""

from enum import Enum
from typing import NamedTuple, TypeAlias

from soccer.geometry import Point, Pose


class Stand(NamedTuple):
    """Stand still, ready to walk."""


class Beam(NamedTuple):
    """Be placed at `pose`, where the rules allow it, and stand there."""

    pose: Pose


class GoTo(NamedTuple):
    """Walk to `target` and stand there facing `heading`."""

    target: Point
    heading: float
    via: Point | None = None  # the point to steer at now, when navigation leads round an obstacle


class KickBall(NamedTuple):
    """Get behind the ball and kick it so that it stops at `target`, or as far that way as the robot can."""

    target: Point
    tolerance: float = 0.15  # how far off the direction may be, in radians; more makes the approach quicker
    via: Point | None = None  # as in `GoTo`, used while the ball is far away


class Conduct(NamedTuple):
    """Get behind the ball and walk it towards `target`."""

    target: Point
    via: Point | None = None


class StrikeBall(NamedTuple):
    """Run to the ball and kick it towards `target` without stopping, as hard as that allows."""

    target: Point


class Save(Enum):
    """A goalkeeper's move. It runs to its end, and the robot then gets up."""

    DIVE_LEFT = "dive_left"
    DIVE_RIGHT = "dive_right"
    BLOCK = "block"


Intent: TypeAlias = Stand | Beam | GoTo | KickBall | Conduct | StrikeBall | Save
AT_THE_BALL = (KickBall, Conduct, StrikeBall)
