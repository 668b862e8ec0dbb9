"""What episodes and benchmarks need of a server with one NAO on it.

The robot plays on the left, so the world frame is also its team's frame. Values are in metres, seconds and radians.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from agents.nao.motion.joint_control import JointControl
from comms.action import Action
from comms.monitor.snapshot import PartPose, Triple
from comms.simspark.percept import Percept
from soccer.field import BALL_RADIUS
from soccer.geometry import Point, Pose
from soccer.nao import JOINT_COUNT, TORSO, Joint, robot_model

TEAM_NAME = "Eleven"
NUMBER = 9
START = Pose(-8.0, 0.0, 0.0)
PARKED_BALL = (14.0, 9.0, BALL_RADIUS)


class Rig(ABC):
    robot_type: int

    @abstractmethod
    def reset(self, seed: int) -> Percept:
        """Start open play with the robot standing at `START` and the ball out of the way. Return its percept."""

    @abstractmethod
    def step(self, action: Action) -> Percept:
        """Answer the last percept, and return the next."""

    @abstractmethod
    def place_robot(self, position: Sequence[float], heading: float) -> None: ...

    @abstractmethod
    def place_ball(self, position: Sequence[float], velocity: Sequence[float] = (0.0, 0.0, 0.0)) -> None: ...

    @abstractmethod
    def part(self, part: int = TORSO) -> PartPose: ...

    @property
    @abstractmethod
    def ball(self) -> Triple: ...

    @property
    @abstractmethod
    def self_collisions(self) -> int:
        """The number of fouls for self-collision since the last reset."""

    @abstractmethod
    def resting_place(self) -> Point:
        """Return where the ball stops. Call this last in an episode, since it may move the robot."""

    def close(self) -> None:  # noqa: B027 (only some rigs hold anything)
        """Leave the server."""

    @property
    def pose(self) -> Pose:
        torso = self.part()
        return Pose(*torso.position[:2], torso.heading)

    def _stand_up(self, percept: Percept) -> Percept:
        """Bend the knees while held in the air, then come down on both feet."""
        control = JointControl(self.robot_type)
        targets = np.zeros(JOINT_COUNT)
        targets[[Joint.LEFT_SHOULDER_PITCH, Joint.RIGHT_SHOULDER_PITCH]] = -1.6
        for hip in (Joint.LEFT_HIP_PITCH, Joint.RIGHT_HIP_PITCH):
            targets[hip : hip + 3] = 0.5, -0.95, 0.5  # hip, knee and ankle
        height = robot_model(self.robot_type).standing_height
        for cycle in range(70):
            if cycle < 40:
                self.place_robot((START.x, START.y, height + (0.15 if cycle < 34 else -0.01)), START.heading)
            percept = self.step(Action(control.speeds(percept.joints, targets)))
        return percept
