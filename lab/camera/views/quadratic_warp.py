"""The paper's interpolation (equation 4): one six-term quadratic per pixel coordinate, fitted by least squares."""

from typing import cast

import cv2
import numpy as np

from basics.arrays import Bools, Bytes, Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import resample
from lab.camera.pose import CameraPose

GRID = 0.25  # metres between the ground points that the two images are matched on
_TERMS = 6


def quadratic_warp(
    image: Bytes, source: CameraPose, target: CameraPose, lens: Lens, field: FieldPlan
) -> tuple[Bytes, Bools]:
    """The image from `target`, and its uncovered pixels. Pixels move forwards; the reverse model fills the holes."""
    old, new = _point_pairs(source, target, lens, field)
    if len(old) < _TERMS:
        return np.zeros_like(image), np.ones(image.shape[:2], dtype=bool)
    back = _evaluate(fit_quadratic(new, old), lens)
    warped = resample(image, back)
    covered = lens.contains(back)
    forth = _evaluate(fit_quadratic(old, new), lens)
    lands = lens.contains(forth, margin=-0.01)
    columns, rows = np.rint(forth[lands]).astype(int).T
    warped[rows, columns], covered[rows, columns] = image[lands], True
    warped[~covered] = 0
    return cast(Bytes, warped), ~covered


def fit_quadratic(first: Floats, second: Floats) -> Floats:
    """The 6 x 2 matrix that takes (1, X, Y, XY, X^2, Y^2) of each point of `first` closest to that of `second`."""
    x, y = first.T
    return cast(Floats, np.linalg.lstsq(np.column_stack([x**0, x, y, x * y, x * x, y * y]), second)[0])


def _point_pairs(source: CameraPose, target: CameraPose, lens: Lens, field: FieldPlan) -> tuple[Floats, Floats]:
    across, along = (np.arange(-(limit // GRID), limit // GRID + 1) * GRID for limit in field.carpet)
    ground = np.stack(np.meshgrid(across, along, [0.0]), axis=-1).reshape(-1, 3)
    old, new = lens.project(source, ground), lens.project(target, ground)
    both = lens.contains(old) & lens.contains(new)
    return old[both], new[both]


def _evaluate(model: Floats, lens: Lens) -> Floats:
    """The model at every pixel."""
    x, y = np.arange(lens.width, dtype=np.float32), np.arange(lens.height, dtype=np.float32)[:, None]
    planes = [(a + b * x + e * x * x) + (c * y + f * y * y) + d * y * x for a, b, c, d, e, f in model.T.tolist()]
    return cast(Floats, cv2.merge(planes))
