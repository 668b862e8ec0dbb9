"""The prediction step. There is no odometry: the camera goes on as it went, and its posture returns to the usual."""

import numpy as np

from lab.camera.pose import PITCH, CameraPose
from lab.camera.tagging.particle_filter import Estimate

# Standard deviations of x, y, yaw, pitch, roll and height
ROUGH = np.array([0.3, 0.3, *np.radians([10, 5, 2.5]), 0.03])
_LOST = np.array([0.9, 0.9, *np.radians([40, 8, 4]), 0.03])  # a prediction never grows wider
_STEP = np.array([0.07, 0.07, *np.radians([5, 1.8, 1.5]), 0.004])

_KEPT = np.array([1, 1, 1, 0.7, 0.4, 0.7])  # of the last pose's offset from the usual posture
_VELOCITY_GAIN = 0.4
_VELOCITY_KEPT = 0.9
_POSTURE_GAIN = 0.2


class MotionModel:
    def __init__(self, pose: CameraPose, rough: bool) -> None:
        self.prediction = Estimate(pose, np.diag((ROUGH if rough else _STEP) ** 2))
        self._posture = np.array(pose)  # its pitch, roll and height are running means
        self._velocity = np.zeros(PITCH)  # of x, y and yaw, per image
        self._located = not rough

    def advance(self, found: Estimate | None, confidence: float = 0.0) -> None:
        """Go on to the next image, from what was found in this one."""
        last = found or self.prediction
        if found:
            surprise = found.pose.offset_from(self.prediction.pose)[:PITCH]
            self._velocity += self._located * _VELOCITY_GAIN * np.clip(surprise, -2 * _STEP[:PITCH], 2 * _STEP[:PITCH])
            self._posture += (confidence * _POSTURE_GAIN if self._located else 1) * (found.pose - self._posture)
            self._located = True
        self._velocity *= _VELOCITY_KEPT
        pose = self._posture + _KEPT * (last.pose - self._posture)
        pose[:PITCH] += self._velocity
        covariance = last.covariance * np.outer(_KEPT, _KEPT) + np.diag(_STEP**2)
        shrink = np.minimum(1, _LOST / np.sqrt(np.diag(covariance)))
        self.prediction = Estimate(CameraPose.of(pose), covariance * np.outer(shrink, shrink))
