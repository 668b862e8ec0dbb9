"""What a behaviour can ask of the robot's motions.

Places are in metres in the robot's ground frame, which lies level under it with x ahead and y left. Angles are in
radians.
"""

import math
from enum import Enum
from typing import NamedTuple, TypeAlias

from agents.motion.gains import Gains
from basics.arrays import Floats
from soccer.geometry import Point, Pose

# A foot is named by the sign of its y.
LEFT = 1
RIGHT = -1


class Gait(Enum):
    """The states of the walk state machine. Each has its own parameters."""

    SPRINT = "sprint"  # far, and nearly straight ahead
    TURN = "turn"  # curves, sideways, backwards, stopping
    CIRCLE = "circle"  # round the ball and up to it
    CONDUCT = "conduct"  # pushing the ball


class Halt(NamedTuple):
    """Slow down, then stand."""


class Walk(NamedTuple):
    """Walk at this velocity. The walk keeps its direction, and limits its size to what the gait can do."""

    forward: float  # m/s
    sideways: float  # m/s, to the left
    turn: float  # rad/s, to the left
    gait: Gait = Gait.TURN


class RunTo(NamedTuple):
    """Run to a point with the learned run. Any other kind of request makes the run brake first."""

    target: Point
    heading: float | None = None  # the way to face on arrival, for a robot that is `agile`
    speed: float = math.inf  # m/s at most


class Strike(NamedTuple):
    """Run round the ball and kick it without stopping."""

    ball: Point
    velocity: Point  # the ball's, in m/s
    direction: float  # in which the ball should go
    distance: float = math.inf  # how far it should go; the robot comes as near to this as it can
    long: bool = False  # use the long kick out of the run, where the robot has one


class Kick(NamedTuple):
    """Kick from standing, with the foot that has just landed. This request is read only between two steps."""

    name: str
    ball: Pose  # where the ball is and which way it should go, from that foot's ankle
    distance: float


class Play(NamedTuple):
    """Run a keyframe motion to its end."""

    name: str
    mirrored: bool = False  # whether to exchange left and right
    hold: bool = False  # whether to wait at its first frame, where another request can still take over


class Joints(NamedTuple):
    """Move every joint towards an angle, in this cycle. This is how a user's own skill drives the robot."""

    angles: Floats
    gains: Gains | None = None  # for a robot whose motors have gains; None for its firm ones
    leaves_neck: bool = False  # the gaze goes on turning the head


Request: TypeAlias = Halt | Walk | RunTo | Strike | Kick | Play | Joints
RUNS = (RunTo, Strike)


def for_left_foot(pose: Pose, foot: int) -> Pose:
    """Mirror a pose if `foot` is the right one. Doing so twice gives the pose back."""
    return Pose(pose.x, foot * pose.y, foot * pose.heading)
