"""Intents: what a player can decide to do. The behaviours carry them out.

Points are in metres in the team's frame, with our goal at negative x. Angles are in radians.
"""

from enum import Enum
from typing import NamedTuple, TypeAlias

from soccer.geometry import Point, Pose


class Stand(NamedTuple):
    """Stand still, ready to walk."""


class Beam(NamedTuple):
    """Have the server put the robot at `pose`, when the rules allow that, and stand there."""

    pose: Pose


class GoTo(NamedTuple):
    """Go to `target`, round whatever is in the way, and stand there facing `heading`."""

    target: Point
    heading: float = 0.0
    hurry: bool = False  # whether to run even if the way is short


class KickBall(NamedTuple):
    """Get behind the ball and kick it so that it stops at `target`, or as far that way as the robot can."""

    target: Point
    tolerance: float = 0.15  # rad by which the direction may be off; a larger one makes the approach quicker


class Conduct(NamedTuple):
    """Dribble: get behind the ball and walk it towards `target`."""

    target: Point


class StrikeBall(NamedTuple):
    """Run to the ball and kick it to `target` without stopping, or as near to it as the robot can."""

    target: Point
    quick: bool = False  # whether to strike in the stride, even where the long kick would suit the distance better


class Save(Enum):
    """A goalkeeper's move. It runs to its end, and the robot then gets up."""

    DIVE_LEFT = "dive_left"
    DIVE_RIGHT = "dive_right"
    BLOCK = "block"


class Perform(NamedTuple):
    """Play one of the tactic's own motion files to its end, or let one of its skills drive the joints."""

    name: str
    mirrored: bool = False  # whether to exchange left and right in a motion file


Intent: TypeAlias = Stand | Beam | GoTo | KickBall | Conduct | StrikeBall | Save | Perform
AT_THE_BALL = (KickBall, Conduct, StrikeBall)  # the intents that play the ball
