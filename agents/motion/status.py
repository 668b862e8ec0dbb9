"""What the motion stage tells the behaviours. It is frozen, so they can only answer with a request."""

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
    """One kick from standing, as the approach needs to know it. Poses are for the left foot."""

    name: str
    shortest: float
    longest: float
    spot: Pose  # where the ball must lie and which way it will go, from the kicking foot's ankle
    window: Pose  # how far from the spot it may be
    fastest_walk: float  # at which the kick may begin, in m/s
    fastest_turn: float  # rad/s


class Stance(NamedTuple):
    """The moment between two steps of the walk. Poses are in the robot's ground frame."""

    path: Pose  # where the last step leaves the robot
    ankle: Pose  # of the foot that it puts down
    foot: int
    foot_place: Pose  # the left ankle's pose from the path, when stepping on the spot
    speed: float
    turn: float  # rad/s
    standing: bool
    seconds: float  # that a step takes
    tuning: ApproachFile
    kicks: tuple[KickRange, ...]

    def from_path(self, point: Point, robot: Pose) -> Point:
        """A point on the field, as seen from where the last step leaves a robot that is now at `robot`."""
        return self.path.to_local(robot.to_local(point))


class MotionStatus(NamedTuple):
    posture: Posture
    spin: float  # of the torso, in rad/s
    busy: bool  # a kick or another motion is running, and no request is read until it ends
    kicking: bool
    can_run: bool
    running: bool  # the run has the body, and reads a request in every cycle
    handing_over: bool  # the walk is taking the joints back, and should be asked to stand
    stance: Stance | None  # only in the cycles in which the walk reads a request
