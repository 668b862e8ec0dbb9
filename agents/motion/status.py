"""What the robot's motions tell the behaviours. It is immutable, so they can answer only with a request."""

from enum import Enum
from typing import NamedTuple

from agents.motion.approach_parameters import ApproachFile
from soccer.geometry import Point, Pose


class Posture(Enum):
    """Upright, or the side that the robot has fallen on, or is falling on beyond recovery."""

    UPRIGHT = "upright"
    FRONT = "front"
    BACK = "back"
    LEFT = "left"
    RIGHT = "right"


class KickRange(NamedTuple):
    """What a behaviour must know of one kick from standing to line up for it. Poses are for the left foot."""

    name: str
    shortest: float  # m; the range of distances that it can be asked for
    longest: float
    spot: Pose  # where the ball must lie and which way it will go, from the kicking foot's ankle
    window: Pose  # how far the ball may be off that spot, in x, y and direction
    fastest_walk: float  # m/s; the kick may begin only below this speed
    fastest_turn: float  # rad/s, likewise


class Stance(NamedTuple):
    """The walk between two steps. Poses are in the robot's ground frame, level under it with x ahead."""

    path: Pose  # where the last step leaves the robot
    ankle: Pose  # of the foot that this step puts down
    foot: int  # which foot that is: 1 for the left, -1 for the right
    foot_place: Pose  # the left ankle's pose relative to `path`, when stepping on the spot
    speed: float  # m/s
    turn: float  # rad/s
    standing: bool
    seconds: float  # the duration of one step
    tuning: ApproachFile
    kicks: tuple[KickRange, ...]  # from the shortest to the longest

    def from_path(self, point: Point, robot: Pose) -> Point:
        """Convert a point on the field to the frame of `path`, for a robot whose pose is now `robot`."""
        return self.path.to_local(robot.to_local(point))


class MotionStatus(NamedTuple):
    posture: Posture
    spin: float  # rad/s; how fast the torso turns, about any axis
    busy: bool  # a kick or another motion is running, and no request is read until it ends
    kicking: bool
    can_run: bool  # whether this robot has a learned run
    running: bool  # the run is driving the joints, and reads a request in every cycle
    handing_over: bool  # the walk is taking the joints back, and should be asked to stand
    stance: Stance | None  # only in the cycles in which the walk reads a request
