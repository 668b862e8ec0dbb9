"""Foreseeing what a kick will achieve, from the moment at which it takes over. The approach learns from this.

One kick's result is half luck. A fit to thousands of kicks is not, so it can teach the approach how to arrive.
"""

import numpy as np

from basics.arrays import Floats

_RIDGE = 0.02  # The penalty on the fit's squared weights, for each sample.


class KickJudge:
    """A ridge regression of kicks' scores on the kick's first inputs, and on their squares."""

    def __init__(self, inputs: Floats, scores: Floats) -> None:
        """There is a row of `inputs` for each of the `scores`."""
        self._lowest, self._highest = np.quantile(inputs, [0.01, 0.99], axis=0)
        self._mean = inputs.mean(axis=0)
        self._scale = inputs.std(axis=0) + 1e-6
        self._best_score = float(np.quantile(scores, 0.9))
        features = self._features(inputs)
        self._feature_mean = features.mean(axis=0)
        self._mean_score = float(scores.mean())
        centred = features - self._feature_mean
        penalty = _RIDGE * len(scores) * np.eye(centred.shape[1])
        self._weights = np.linalg.solve(centred.T @ centred + penalty, centred.T @ (scores - self._mean_score))

    def __call__(self, inputs: Floats) -> Floats:
        """Return the expected score of each row. It is never more than a good kick has really scored."""
        scores = self._mean_score + (self._features(inputs) - self._feature_mean) @ self._weights
        return np.minimum(scores, self._best_score)

    def _features(self, inputs: Floats) -> Floats:
        """Inputs beyond those that were seen count as the most extreme of those, so the fit promises nothing new."""
        standard = (np.clip(inputs, self._lowest, self._highest) - self._mean) / self._scale
        return np.hstack([standard, 0.5 * standard**2])
