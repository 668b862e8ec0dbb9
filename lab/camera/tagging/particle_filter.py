"""The particle filter of Fu et al., for one image: weigh, resample and spread again, and take the best particle."""

from dataclasses import dataclass

import numpy as np

from basics.arrays import Floats, Ints
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pose import HEIGHT, CameraPose
from lab.camera.projection import project_from_each
from lab.camera.tagging.line_detection import DetectedLines
from lab.camera.tagging.observation import ObservationModel, line_points, mean_scores

PARTICLES = 800
_SURVIVING_SHARE = 0.08  # the effective sample size that weighing should leave, as a share of the particles
_SPREAD = 0.6  # the noise that is added after resampling, as a share of the survivors' own scatter
_PRIOR_WEIGHT = 0.003  # the score that a squared standard deviation from the prediction costs


@dataclass(frozen=True, eq=False)
class Estimate:
    pose: CameraPose
    covariance: Floats


@dataclass(frozen=True)
class ParticleFilter:
    lens: Lens
    field: FieldPlan
    model: ObservationModel
    particles: int = PARTICLES

    def best_particle(
        self, lines: DetectedLines, prediction: Estimate, reaches: Floats, random: np.random.Generator
    ) -> CameraPose:
        """Search round the prediction, and return the pose that explains the lines best.

        There is one round for each of `reaches`, the distances in pixels over which a line attracts. They narrow as the
        particles gather.
        """
        best = prediction.pose
        particles = np.array(best) + self._noise(prediction.covariance, random)
        information = np.linalg.inv(prediction.covariance)
        for reach in reaches:
            # The best pose so far always takes part.
            particles[0] = np.add(prediction.pose, best.offset_from(prediction.pose))
            points = line_points(best, self.lens, self.field, margin=2 * reach)
            pixels = project_from_each(self.lens.optics, particles, points)
            offsets = particles - prediction.pose
            scores = mean_scores(self.model(lines, reach), pixels, *self.lens.size)
            scores -= _PRIOR_WEIGHT * ((offsets @ information) * offsets).sum(axis=1)
            best = CameraPose.of(particles[scores.argmax()])
            particles = particles[residual_resample(weights_from(scores), random)]
            particles += _SPREAD * self._noise(np.cov(particles.T), random)
        return best

    def _noise(self, covariance: Floats, random: np.random.Generator) -> Floats:
        """Draw noise in x, y and the three angles. Height trades against distance, so the refinement finds it."""
        root = np.linalg.cholesky(covariance[:HEIGHT, :HEIGHT] + 1e-10 * np.eye(HEIGHT))
        return np.pad(random.standard_normal((self.particles, HEIGHT)) @ root.T, ((0, 0), (0, 1)))


def weights_from(scores: Floats) -> Floats:
    """Return weights in proportion to exp(score / alpha), for the smallest alpha that keeps enough particles.

    Fu et al. use one fixed alpha, but the right scale differs between the models and from image to image.
    """
    alphas = (scores.std() + 1e-12) * np.geomspace(0.1, 4, 12)
    weights = np.exp((scores - scores.max()) / alphas[:, None])
    weights /= weights.sum(axis=1, keepdims=True)
    effective = 1 / (weights**2).sum(axis=1)
    chosen: Floats = weights[min(int(np.searchsorted(effective, _SURVIVING_SHARE * len(scores))), len(alphas) - 1)]
    return chosen


def residual_resample(weights: Floats, random: np.random.Generator) -> Ints:
    """Return the indices of the new particles, by residual resampling.

    Particle i is copied floor(N w_i) times for sure. The remaining places are drawn by what that leaves of each N w_i.
    """
    copies, residuals = np.divmod(len(weights) * weights, 1)
    if missing := len(weights) - int(copies.sum()):
        copies += random.multinomial(missing, residuals / residuals.sum())
    return np.repeat(np.arange(len(weights)), copies.astype(int))
