"""Predicts the next image's pose from the last one's.

Without odometry, the camera is taken to keep its velocity in x, y and yaw. Its posture, which is its pitch, roll and
height, drifts back to the usual one.
"""

import numpy as np

from lab.camera.pose import HEIGHT, PITCH, CameraPose
from lab.camera.tagging.particle_filter import Estimate

# Standard deviations of x, y, yaw, pitch, roll and height, in metres and radians.
ROUGH = np.array([0.3, 0.3, *np.radians([10, 5, 2.5]), 0.03])  # of a rough pose that the user gives
_LOST = np.array([0.9, 0.9, *np.radians([40, 8, 4]), 0.03])  # a prediction never grows wider than this
_STEP = np.array([0.07, 0.07, *np.radians([5, 1.8, 1.5]), 0.004])  # of the move from one image to the next
_MEASURED_STEP = np.array([0.015, 0.015, *np.radians([1, 0.8, 0.8]), 0.004])  # the same with visual odometry

_KEPT = np.array([1, 1, 1, 0.7, 0.4, 0.7])  # the share of its offset from the usual posture that the next pose keeps
_VELOCITY_GAIN = 0.4  # the weight of the latest step in the velocity's moving average
_VELOCITY_KEPT = 0.9  # the share of the velocity that is kept over an image with no pose
_POSTURE_GAIN = 0.2  # the weight of a fully trusted pose in the usual posture


class MotionModel:
    def __init__(self, pose: CameraPose, rough: bool) -> None:
        self.last = Estimate(pose, np.diag(ROUGH**2) * rough)
        self._posture = np.array(pose)  # its pitch, roll and height are running means
        self._velocity = np.zeros(PITCH)  # of x, y and yaw, per image
        self.located = not rough  # whether any image has had a pose yet

    def predict(self, measured: CameraPose | None = None) -> Estimate:
        """Return the estimate for the next image, before its lines are used. `measured` is from odometry."""
        if not self.located:
            return self.last
        pose = self._posture + _KEPT * (self.last.pose - self._posture)
        pose[:PITCH] += self._velocity
        step = _STEP
        if measured:
            pose[:HEIGHT] = measured[:HEIGHT]
            step = _MEASURED_STEP
        covariance = self.last.covariance * np.outer(_KEPT, _KEPT) + np.diag(step**2)
        shrink = np.minimum(1, _LOST / np.sqrt(np.diag(covariance)))
        return Estimate(CameraPose.of(pose), covariance * np.outer(shrink, shrink))

    def coast(self, prediction: Estimate) -> None:
        """Go on from the prediction, because the image gave no pose."""
        self.last = prediction if self.located else Estimate(prediction.pose, prediction.covariance + np.diag(_STEP**2))
        self._velocity *= _VELOCITY_KEPT

    def correct(self, found: Estimate, confidence: float) -> None:
        """Go on from the pose that was found, and learn the velocity and the usual posture from it."""
        if self.located:
            step = np.clip(found.pose.offset_from(self.last.pose), -3 * _STEP, 3 * _STEP)[:PITCH]
            self._velocity += _VELOCITY_GAIN * (step - self._velocity)
        self._posture += (confidence * _POSTURE_GAIN if self.located else 1) * (found.pose - self._posture)
        self.last = found
        self.located = True
