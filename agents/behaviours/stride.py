"""The moment between two steps, at which the walking behaviours choose the next one."""

from typing import NamedTuple

from agents.motion.approach_parameters import ApproachFile
from soccer.geometry import Point, Pose


class Stride(NamedTuple):
    """Poses are in the robot's ground frame."""

    robot: Pose  # that frame itself, on the field
    path: Pose  # where the last step leaves the robot
    ankle: Pose  # of the foot that it puts down
    foot: int
    foot_place: Pose  # the left ankle's pose from the path, when stepping on the spot
    speed: float
    turn: float  # rad/s
    standing: bool
    seconds: float  # that a step takes
    tuning: ApproachFile

    def from_path(self, point: Point) -> Point:
        """A point on the field, as seen from where the last step leaves the robot."""
        return self.path.to_local(self.robot.to_local(point))
