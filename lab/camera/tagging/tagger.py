"""Follows the camera from image to image, and judges each pose that it finds.

For each image, the motion model predicts the pose, the particle filter searches round that prediction, and least
squares refines the best particle. A pose's agreement is the share of the expected lines that are seen, times the share
of the seen lines that are expected.
"""

import math
from dataclasses import dataclass

import numpy as np

from basics.arrays import Floats
from lab.camera.pose import HEIGHT, CameraPose
from lab.camera.tag import UNDETERMINED, Status, Tag
from lab.camera.tagging.ground_odometry import follow_ground
from lab.camera.tagging.line_detection import DetectedLines
from lab.camera.tagging.motion_model import ROUGH, MotionModel
from lab.camera.tagging.observation import distance_model, line_points, mean_scores
from lab.camera.tagging.particle_filter import Estimate, ParticleFilter
from lab.camera.tagging.refinement import Fit, refine

# A reach is the distance in pixels over which a line attracts the particles. It narrows from round to round.
_TRACKING_REACHES = np.geomspace(28, 7, 4)
# Further runs of the filter, until one agrees well. A wide reach finds lines far off; a narrow one minds clutter less.
_SEARCH_REACHES = [np.geomspace(first, 6, 10) for first in (32, 20, 48) * 3]
_SEARCHES_WHILE_TRACKING = 2

_FEWEST_POINTS = 20  # on lines, for an image to be judged at all
_GOOD_AGREEMENT = 0.65  # ends the search
_LEAST_AGREEMENT = 0.45  # below this, the image is flagged
_AGREEMENT_WHEN_LOST = 0.7  # the same when lost, because among many poses some wrong one always fits a little
_CLEARLY_BETTER = 0.05  # by which another run must agree better, to replace a tracked pose

# Standard deviations of the position in metres, from the lines and the earlier images together.
_SURE = 0.015  # below this, visual odometry is not worth its time
_GUESS = 0.13  # above this, the pose is only a guess, and the image is flagged
_LOST = 0.4  # above this, the camera counts as lost

# The information matrix of a prior that knows the height roughly, and next to nothing else.
_HEIGHT_ALONE = np.diag([1, 1, 1, 1, 1, ROUGH[HEIGHT] ** -2])


@dataclass(frozen=True, eq=False)
class _Candidate:
    best_particle: CameraPose
    fit: Fit
    agreement: float  # from 0 to 1


class Tagger:
    def __init__(self, particle_filter: ParticleFilter, seed: int = 1, refined: bool = True) -> None:
        """Make a tagger. Without `refined`, a pose is simply the best particle, as in Fu et al."""
        self._filter = particle_filter
        self._random = np.random.default_rng(seed)
        self._refined = refined
        self._motion: MotionModel | None = None
        self._before: DetectedLines | None = None  # the last image's
        self._usual_agreement = 0.0

    def start_near(self, rough: CameraPose) -> None:
        """Look for the next image's pose near this rough one."""
        self._motion = MotionModel(rough, rough=True)
        self._before = None
        self._usual_agreement = 0.0

    def continue_from(self, previous: CameraPose) -> None:
        """Track on from an image whose pose is known."""
        self._motion = MotionModel(previous, rough=False)
        self._before = None

    def skip(self) -> None:
        """Pass over an image that cannot be used. The camera is taken to move on."""
        if self._motion:
            self._motion.coast(self._motion.predict())
        self._before = None

    def tag(self, lines: DetectedLines) -> Tag:
        """Find the pose of the next image from its lines, or say why there is none."""
        motion = self._motion
        if motion is None:
            return Tag(Status.NO_START, note="it is not in --poses, and no image before it has a pose")
        prediction = self._predict(motion, lines)
        if len(lines.middles) < _FEWEST_POINTS:
            motion.coast(prediction)
            return Tag(Status.NO_LINES, note="no field lines found")
        best = self._search(lines, prediction, motion.located)
        if best.agreement < (_AGREEMENT_WHEN_LOST if _spread(prediction) > _LOST else _LEAST_AGREEMENT):
            motion.coast(prediction)
            return Tag(Status.NO_FIT, note="its lines fit the field from no pose near the last one")
        uncertainty, direction = _long_axis(np.linalg.inv(best.fit.information + _HEIGHT_ALONE))
        confidence = best.agreement / (1 + (uncertainty / UNDETERMINED) ** 2)
        motion.correct(best.fit.estimate, confidence)
        self._usual_agreement += 0.3 * (best.agreement - self._usual_agreement)
        if _spread(best.fit.estimate) > _GUESS:
            note = f"its lines do not fix the position along the direction {math.degrees(direction):.0f} degrees"
            return Tag(Status.TOO_FEW_LINES, note=note)
        pose = best.fit.estimate.pose if self._refined else best.best_particle
        return Tag(Status.TAGGED, pose, confidence, uncertainty, direction)

    def _predict(self, motion: MotionModel, lines: DetectedLines) -> Estimate:
        before = self._before
        self._before = lines
        if before is None or _spread(motion.last) < _SURE:
            return motion.predict()
        return motion.predict(follow_ground(before, motion.last.pose, lines, self._filter.lens))

    def _search(self, lines: DetectedLines, prediction: Estimate, located: bool) -> _Candidate:
        """Run the particle filter until a pose agrees well or the runs are used up. Return the best."""
        runs = [(prediction, reaches) for reaches in _SEARCH_REACHES]
        if located:
            wider = Estimate(prediction.pose, prediction.covariance + np.diag((ROUGH / 2) ** 2))
            runs = [(prediction, _TRACKING_REACHES), *((wider, r) for r in _SEARCH_REACHES[:_SEARCHES_WHILE_TRACKING])]
        best = self._candidate(lines, *runs[0])
        for run in runs[1:]:
            if best.agreement >= max(_GOOD_AGREEMENT, 0.9 * self._usual_agreement):
                break
            other = self._candidate(lines, *run)
            if other.agreement > best.agreement + (_CLEARLY_BETTER if located else 0.0):
                best = other
        return best

    def _candidate(self, lines: DetectedLines, prediction: Estimate, reaches: Floats) -> _Candidate:
        lens = self._filter.lens
        field = self._filter.field
        best_particle = self._filter.best_particle(lines, prediction, reaches, self._random)
        fit = refine(lens.rays(lines.middles), best_particle, prediction, lens, field)
        if fit.matched < _FEWEST_POINTS or fit.estimate.pose.height <= 0:
            return _Candidate(best_particle, fit, 0.0)
        expected = lens.project(fit.estimate.pose, line_points(fit.estimate.pose, lens, field))
        seen = mean_scores(distance_model(lines, 8.0), expected[None], *lens.size)[0]
        return _Candidate(best_particle, fit, seen * fit.matched / fit.on_field)


def _spread(estimate: Estimate) -> float:
    return _long_axis(estimate.covariance)[0]


def _long_axis(covariance: Floats) -> tuple[float, float]:
    """Return the standard deviation and the direction of the long axis of the position's error ellipse."""
    variances, axes = np.linalg.eigh(covariance[:2, :2])
    return math.sqrt(variances[1]), math.atan2(axes[1, 1], axes[0, 1]) % math.pi
