"""The warp of Fu et al. (equation 4): each pixel coordinate moves by a six-term quadratic, fitted by least squares."""

from typing import cast

import cv2
import numpy as np

from basics.arrays import Bools, Bytes, Floats
from basics.compiled import kernel
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import resample
from lab.camera.pose import CameraPose

GRID = 0.25  # metres between the ground points that the two images are matched on
_TERMS = 6


def quadratic_warp(
    image: Bytes, source: CameraPose, target: CameraPose, lens: Lens, field: FieldPlan
) -> tuple[Bytes, Bools]:
    """Warp an image that was taken from `source` to the view from `target`. Also return the uncovered pixels.

    Pixels are moved forwards by one model, and the reverse model fills the holes that this leaves.
    """
    old, new = _point_pairs(source, target, lens, field)
    if len(old) < _TERMS:
        return np.zeros_like(image), np.ones(image.shape[:2], dtype=bool)
    back = _evaluate(fit_quadratic(new, old), lens)
    inside = cv2.inRange(back, np.array([-0.5, -0.5]), np.subtract(lens.size, 0.5))
    warped = cast(Bytes, cv2.copyTo(resample(image, back), inside))
    covered = inside > 0
    _move_forwards(image, _evaluate(fit_quadratic(old, new), lens), warped, covered)
    return warped, ~covered


def fit_quadratic(first: Floats, second: Floats) -> Floats:
    """Return the 6 x 2 matrix that best takes (1, x, y, xy, x^2, y^2) of the `first` points to the `second`."""
    x, y = first.T
    return cast(Floats, np.linalg.lstsq(np.column_stack([x**0, x, y, x * y, x * x, y * y]), second)[0])


@kernel
def _move_forwards(image: Bytes, places: Floats, warped: Bytes, covered: Bools) -> None:
    height, width = covered.shape
    for row in range(height):
        for column in range(width):
            x, y = places[row, column, 0] + 0.5, places[row, column, 1] + 0.5
            if 0 <= x < width and 0 <= y < height:
                covered[int(y), int(x)] = True
                for channel in range(3):
                    warped[int(y), int(x), channel] = image[row, column, channel]


def _point_pairs(source: CameraPose, target: CameraPose, lens: Lens, field: FieldPlan) -> tuple[Floats, Floats]:
    """Return the pixels in both views of the grid points on the ground that both of them show."""
    across, along = (np.arange(-(limit // GRID), limit // GRID + 1) * GRID for limit in field.carpet)
    ground = np.stack(np.meshgrid(across, along, [0.0]), axis=-1).reshape(-1, 3)
    old = lens.project(source, ground)
    new = lens.project(target, ground)
    both = lens.contains(old) & lens.contains(new)
    return old[both], new[both]


def _evaluate(model: Floats, lens: Lens) -> Floats:
    """Return where the model takes each pixel of the image."""
    x = np.arange(lens.width, dtype=np.float32)
    y = np.arange(lens.height, dtype=np.float32)[:, None]
    planes = [(a + b * x + e * x * x) + (c * y + f * y * y) + d * y * x for a, b, c, d, e, f in model.T.tolist()]
    return cast(Floats, cv2.merge(planes))
