"""A T1's own body. The server tells it the pose of its torso, so nothing here is estimated."""

import numpy as np

from agents.motion.status import Posture
from agents.t1.body_state import BODY, derive
from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from basics.tuples import make
from comms.mujoco.percept import Percept
from soccer.field import CYCLE
from soccer.geometry import Point, Pose

_POSTURES = tuple(Posture)


class Body:
    """A view of one `BODY` record, so its arrays change with every percept. Copy those that you keep."""

    def __init__(self, records: Records | None = None) -> None:
        self.records = np.zeros(1, BODY) if records is None else records
        self.joints: Floats = self.records["angles"][0]
        self.gyro: Floats = self.records["gyro"][0]
        self.rotation: Floats = self.records["rotation"][0]
        self.up: Floats = self.rotation[2]
        self.pelvis: Floats = self.records["pelvis"][0]
        self._velocity = self.records["velocity"][0]
        self._heading = self.records["heading"]
        self._posture = self.records["posture"]
        self._time = 0.0  # s; the server's, in the last percept

    def update(self, percept: Percept) -> None:
        cycles = max(int((percept.time - self._time) / CYCLE + 0.25), 1)  # a time stamp can be 0.01 s short
        self._time = percept.time
        senses = percept.position, percept.orientation, percept.gyro, percept.joints, percept.joint_speeds
        _update(self.records, *senses, cycles * CYCLE)

    @property
    def pose(self) -> Pose:
        """The pose of the ground frame, which lies level below the hips, in the server's world frame."""
        return make(Pose, (self.pelvis.item(0), self.pelvis.item(1), self._heading.item()))

    @property
    def velocity(self) -> Point:
        """The pelvis's velocity over the last cycle, in m/s in the ground frame."""
        return make(Point, (self._velocity.item(0), self._velocity.item(1)))

    @property
    def posture(self) -> Posture:
        return _POSTURES[int(self._posture.item())]


@lean_kernel
def _update(
    bodies: Records, position: Floats, quaternion: Floats, gyro: Floats, angles: Floats, speeds: Floats, seconds: float
) -> None:
    """Copy one percept's readings into the record, and derive the rest. `seconds` have passed since the last."""
    body = bodies[0]
    for axis in range(3):
        body.position[axis] = position[axis]
        body.gyro[axis] = gyro[axis]
    for axis in range(4):
        body.quaternion[axis] = quaternion[axis]
    for joint in range(len(angles)):
        body.angles[joint] = angles[joint]
        body.speeds[joint] = speeds[joint]
    derive(body, seconds)
