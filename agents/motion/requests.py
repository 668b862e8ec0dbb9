"""What a behaviour can ask of the motion stage."""

import math
from enum import Enum
from typing import NamedTuple, TypeAlias

from basics.arrays import Floats
from soccer.geometry import Point, Pose

LEFT, RIGHT = 1, -1  # a foot, as the sign of its y


class Gait(Enum):
    """The states of the walk state machine. Each has its own parameters."""

    SPRINT = "sprint"  # far, and nearly straight ahead
    TURN = "turn"  # curves, sideways, backwards, stopping
    CIRCLE = "circle"  # round the ball and up to it
    CONDUCT = "conduct"  # pushing the ball


class Halt(NamedTuple):
    """Slow down, then stand."""


class Walk(NamedTuple):
    """A velocity in the robot's frame. The engine keeps its direction and limits it to what the gait can do."""

    forward: float
    sideways: float
    turn: float
    gait: Gait = Gait.TURN


class RunTo(NamedTuple):
    """The learned run, to a point in the robot's ground frame. Any other request makes it brake first."""

    target: Point
    heading: float | None = None  # the way to face on arrival, for a robot that is `agile`
    speed: float = math.inf  # at most


class Strike(NamedTuple):
    """Run round the ball and kick it in the stride. All is in the robot's ground frame."""

    ball: Point
    velocity: Point
    direction: float
    distance: float = math.inf  # that the ball should go; the robot does what comes nearest


class Kick(NamedTuple):
    """Kick with the foot that has just landed. It is read only between two steps."""

    name: str
    ball: Pose  # where it is and the way that it should go, from that foot's ankle
    distance: float


class Play(NamedTuple):
    """Run a keyframe motion to its end."""

    name: str
    mirrored: bool = False
    hold: bool = False  # stay at its first frame for now, and let another motion take over


class Joints(NamedTuple):
    """Move every joint towards an angle, in this cycle. This is how a user's own skill drives the robot."""

    angles: Floats


Request: TypeAlias = Halt | Walk | RunTo | Strike | Kick | Play | Joints
RUNS = (RunTo, Strike)


def for_left_foot(pose: Pose, foot: int) -> Pose:
    """A pose mirrored if `foot` is the right one; this is its own inverse."""
    return Pose(pose.x, foot * pose.y, foot * pose.heading)
