"""Visual odometry: finds the camera's movement between two images from the texture of the turf.

It bridges stretches in which few lines are in view.
"""

import cv2
import numpy as np

from basics.arrays import Bytes, Floats
from lab.camera.lens import Lens
from lab.camera.pose import CameraPose
from lab.camera.tagging.line_detection import DetectedLines

_FEATURES = 700
_FEWEST_MATCHES = 20
_FARTHEST = 6.0  # in camera heights; further off, a small error in pitch is a large one on the ground
_TOLERANCE = 3.0  # pixels by which a match may miss and still be an inlier
_TO_OPENCV = np.array([[0.0, -1, 0], [0, 0, -1], [1, 0, 0]])  # from our camera axes to OpenCV's: right, down, forward


def follow_ground(before: DetectedLines, pose: CameraPose, after: DetectedLines, lens: Lens) -> CameraPose | None:
    """Return the pose of the image `after`, given the `pose` of the image `before`.

    Matched features are put on the ground, RANSAC on a homography drops the false ones, and the new pose is fitted to
    the rest. Return None if too little of the turf is recognised.
    """
    old, new = (lens.rays(pixels) for pixels in _matches(before, after))
    directions = old @ pose.axes.T
    usable = (directions[:, 2] < -1 / _FARTHEST) & (new[:, 0] > 0.3)
    if usable.sum() < _FEWEST_MATCHES:
        return None
    ground = pose.position - directions[usable] * pose.height / directions[usable, 2:]
    plane = -new[usable, 1:] / new[usable, :1]
    homography, inliers = cv2.findHomography(ground[:, :2], plane, cv2.RANSAC, _TOLERANCE / lens.focal)
    if homography is None or inliers.sum() < _FEWEST_MATCHES:
        return None
    agreeing = np.flatnonzero(inliers)
    rotation = _TO_OPENCV @ pose.axes.T
    start = cv2.Rodrigues(rotation)[0], -rotation @ pose.position[:, None]
    vector, shift = cv2.solvePnPRefineLM(ground[agreeing], plane[agreeing], np.eye(3), np.zeros(4), *start)
    rotation = np.asarray(cv2.Rodrigues(vector)[0], dtype=float)
    return CameraPose.from_axes(-rotation.T @ shift[:, 0].astype(float), rotation.T @ _TO_OPENCV)


def _matches(before: DetectedLines, after: DetectedLines) -> tuple[Floats, Floats]:
    """Return the pixels of the features that match, in the image before and in the image after."""
    old, old_descriptors = _features(before)
    new, new_descriptors = _features(after)
    matcher = cv2.BFMatcher(cv2.NORM_HAMMING, crossCheck=True)
    found = matcher.match(old_descriptors, new_descriptors) if len(old) and len(new) else []
    return old[[match.queryIdx for match in found]], new[[match.trainIdx for match in found]]


def _features(lines: DetectedLines) -> tuple[Floats, Bytes]:
    """Return the pixels and descriptors of the turf's ORB features.

    They are found at half size, because the turf's finest grain does not repeat from image to image.
    """
    half = cv2.resize(lines.green, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    in_field = 2 * np.arange(len(half))[:, None] > lines.border[: 2 * half.shape[1] : 2] + 16
    detector = cv2.ORB.create(_FEATURES, nlevels=3, edgeThreshold=12, patchSize=21, fastThreshold=2)
    points, descriptors = detector.detectAndCompute(half, in_field.astype(np.uint8))
    return 2 * np.array([point.pt for point in points]).reshape(-1, 2) + 0.5, np.asarray(descriptors)
